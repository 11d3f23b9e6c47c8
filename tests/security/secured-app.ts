import { Bean, Configuration, GetMapping, RequestMapping, RestController, WebRequest } from 'hono-webmvc';
import {
  AbstractSecurityWebApplicationInitializer,
  type HttpSecurity,
  PasswordEncoder,
  principal,
  UserDetailsService,
} from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { appOf } from '../support/app.js';

export const HTML = { headers: { accept: 'text/html,*/*;q=0.8' } };
export const ADA = { name: 'ada', roles: ['ADMIN'] };
export const BOB = { name: 'bob', roles: ['USER'] };

/** Costs nothing, and counts its work. */
export class CheapEncoder implements PasswordEncoder {
  work = 0;

  async encode(text) {
    this.work++;
    return `hash-of-${text}`;
  }

  async matches(text, hash) {
    this.work++;
    await new Promise(setImmediate);
    return hash === `hash-of-${text}`;
  }
}

@RestController()
export class Echo {
  @GetMapping('/me', principal({ optional: true }))
  me(user) {
    return { user: user ?? null };
  }

  @RequestMapping('/{*path}', WebRequest)
  any(request) {
    return `${request.method} ${request.pathVariables.path}`;
  }
}

export function securityInitializer(configure: (http: HttpSecurity) => unknown) {
  return new (class extends AbstractSecurityWebApplicationInitializer {
    configure = configure;
  })();
}

/** An app, not yet started, in which ada and bob have the password `secret`. The other parts are those of `appOf`. */
export function securedApp(configure: (http: HttpSecurity) => unknown, parts = {}) {
  const users = new Map([ADA, BOB].map((user) => [user.name, { ...user, password: 'hash-of-secret' }]));
  const store = { loads: 0, find: (name) => users.get(name.toLowerCase()) };
  const encoder = new CheapEncoder();
  @Configuration()
  class Accounts {
    @Bean(UserDetailsService)
    users() {
      return { loadUserByUsername: (name) => ++store.loads && store.find(name) };
    }

    @Bean(PasswordEncoder)
    encoder() {
      return encoder;
    }
  }
  const app = appOf({
    web: [Echo],
    ...parts,
    rootConfig: [Accounts, ...(parts.rootConfig ?? [])],
    async onStartup(servletContext) {
      await securityInitializer(configure).onStartup(servletContext);
      await parts.onStartup?.(servletContext);
    },
  });
  return Object.assign(app, { users, store, encoder });
}

/** `/admin/**` for admins, `/me` and `/open/**` for all, and the rest for whoever is signed in, by the form or by Basic. */
export function usualRules(http: HttpSecurity) {
  http.authorize('/admin/**').hasRole('ADMIN');
  http.authorize(['/me', '/open/**']).permitAll();
  http.authorize('/**').authenticated();
  http.formLogin().httpBasic();
}

export function signIn(mvc: MockMvc, username = 'ada', password = 'secret', path = '/login') {
  return mvc.post(path, { form: { username, password } });
}

export async function signedIn(app, name = 'ada') {
  const mvc = new MockMvc(app);
  await signIn(mvc, name);
  return mvc;
}

export function basic(name: string, password: string) {
  return { headers: { authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}` } };
}

export async function failureToStart(app) {
  return app.start().then(
    () => Promise.reject(new Error('The app started')),
    (error) => error,
  );
}
