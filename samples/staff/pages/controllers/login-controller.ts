import { Controller, GetMapping, inject, type ModelAndView, view } from 'hono-webmvc';
import { DEMO_LOGIN } from '../../domain/account.js';
import { AccountSetup } from '../../services/index.js';

/** Only shows the form. The framework takes its POST, and the one to /logout. */
@Controller()
export class LoginController {
  readonly #setup = inject(AccountSetup);

  @GetMapping('/login')
  form(): ModelAndView {
    return view('login', { demoAccounts: this.#setup.demoAccounts, demoPassword: DEMO_LOGIN.password });
  }
}
