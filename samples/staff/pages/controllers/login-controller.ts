import {
  type BindingResult,
  bindingResult,
  Controller,
  GetMapping,
  inject,
  ModelAttribute,
  PostMapping,
  RedirectAttributes,
  requestParam,
  WebRequest,
} from 'hono-webmvc';
import * as z from 'zod';
import { Credentials } from '../../domain/credentials.js';
import { LoginService } from '../../services/index.js';

/** Only a plain path of this application, so that a crafted link cannot lead on to another site. */
const nextPath = requestParam(
  'next',
  z
    .string()
    .regex(/^(\/[\w-]+)+$/)
    .catch('/'),
);

@Controller()
export class LoginController {
  readonly #logins = inject(LoginService);

  @ModelAttribute('demoLogin')
  demoLogin(): Credentials | undefined {
    return this.#logins.demoLogin;
  }

  @GetMapping('/login')
  form(): string {
    return 'login';
  }

  @PostMapping('/login', bindingResult('login', Credentials), nextPath, WebRequest)
  async signIn(form: BindingResult<Credentials>, next: string, request: WebRequest): Promise<string> {
    if (form.hasErrors) return 'login';
    if (await this.#logins.signIn(request, form.value)) return `redirect:${next}`;
    form.reject('login.refused');
    return 'login';
  }

  @PostMapping('/logout', WebRequest, RedirectAttributes)
  async signOut(request: WebRequest, redirect: RedirectAttributes): Promise<string> {
    await this.#logins.signOut(request);
    redirect.addFlashAttribute('notice', { code: 'notice.signedOut' });
    return 'redirect:/';
  }
}
