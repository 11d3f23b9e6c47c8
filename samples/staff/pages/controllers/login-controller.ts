import { Controller, GetMapping, inject, Model } from 'hono-webmvc';
import { DEMO_LOGIN } from '../../domain/account.js';
import { AccountSetup } from '../../services/index.js';

/** Only shows the form. The framework takes its POST, and the one to /logout. */
@Controller()
export class LoginController {
  readonly #setup = inject(AccountSetup);

  @GetMapping('/login', Model)
  form(model: Model): string {
    model.addAllAttributes({ demoAccounts: this.#setup.demoAccounts, demoPassword: DEMO_LOGIN.password });
    return 'login';
  }
}
