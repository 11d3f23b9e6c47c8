import {
  type BindingResult,
  bindingResult,
  Controller,
  GetMapping,
  inject,
  Model,
  PostMapping,
  RedirectAttributes,
  requestParam,
} from 'hono-webmvc';
import * as z from 'zod';
import { Greeter } from './greeter.js';

const VisitorForm = z.object({
  name: z.string().trim().min(1, 'Enter your name').max(40, 'Use at most 40 characters'),
});

@Controller()
export class GreetingController {
  readonly #greeter = inject(Greeter);

  @GetMapping('/')
  home(): string {
    return 'home';
  }

  @PostMapping('/', bindingResult('visitor', VisitorForm), RedirectAttributes)
  submit(form: BindingResult<z.output<typeof VisitorForm>>, redirect: RedirectAttributes): string {
    if (form.hasErrors) return 'home';
    redirect.addAttribute('name', form.value.name);
    return 'redirect:/greeting';
  }

  @GetMapping('/greeting', requestParam('name'), Model)
  greeting(name: string, model: Model): string {
    model.addAttribute('greeting', this.#greeter.greet(name));
    return 'greeting';
  }
}
