// A server whose sessions are in the Redis at the URL of its first argument.
import {
  Bean,
  Configuration,
  Controller,
  GetMapping,
  HttpSession,
  Model,
  PostMapping,
  pathVariable,
  RedirectAttributes,
  RedisSessionStore,
  ResponseBody,
  requestParam,
  SessionStore,
} from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { createClient } from 'redis';
import { appOf } from '../support/app.js';
import { gate } from '../support/waiting.js';

@Configuration()
class RootConfig {
  @Bean(SessionStore)
  async sessions() {
    return new RedisSessionStore(await createClient({ url: process.argv[2] }).connect());
  }
}

@Controller()
class AccountController {
  #writers = 0;
  readonly #allLoaded = gate();

  @PostMapping('/login', requestParam('user'), HttpSession, RedirectAttributes)
  login(user, session, redirect) {
    session.changeId();
    session.setAttribute('user', user);
    redirect.addFlashAttribute('notice', 'Welcome');
    return 'redirect:/home';
  }

  @PostMapping('/logout', HttpSession)
  logout(session) {
    session.invalidate();
    return 'redirect:/home';
  }

  @GetMapping('/home', HttpSession, Model)
  @ResponseBody()
  home(session, model) {
    const entries = session.getAttributeNames().map((name) => [name, session.getAttribute(name)]);
    return { ...Object.fromEntries(entries), ...model.asMap() };
  }

  /** Saves only once that many requests have loaded the session here, so that they truly overlap. */
  @PostMapping('/keys/{name}', pathVariable('name'), requestParam('together'), HttpSession)
  @ResponseBody()
  async write(name, together, session) {
    session.setAttribute(name, `value of ${name}`);
    if (++this.#writers === Number(together)) this.#allLoaded.open();
    await this.#allLoaded.opened;
    return 'written';
  }
}

const app = appOf({ rootConfig: [RootConfig], web: [AccountController] });
console.log((await serve(app, { port: 0, hostname: '127.0.0.1' })).url);
