import {
  type BindingResult,
  bindingResult,
  Controller,
  GetMapping,
  inject,
  PostMapping,
  RedirectAttributes,
  requestParam,
  view,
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
  home() {
    return view('home', {});
  }

  @PostMapping('/', bindingResult('visitor', VisitorForm), RedirectAttributes)
  submit(form: BindingResult<z.output<typeof VisitorForm>>, redirect: RedirectAttributes) {
    if (form.hasErrors) return view('home', {});
    redirect.addAttribute('name', form.value.name);
    return 'redirect:/greeting';
  }

  @GetMapping('/greeting', requestParam('name'))
  greeting(name: string) {
    return view('greeting', { greeting: this.#greeter.greet(name) });
  }
}
