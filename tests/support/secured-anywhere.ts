// An app with a login, for every runtime. Its users have the password `secret`, and the hashes that they are given.
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Bean,
  Configuration,
  CookieSessionStore,
  createApp,
  GetMapping,
  inject,
  PostMapping,
  RestController,
  requestParam,
  Service,
  SessionStore,
} from 'hono-webmvc';
import {
  AbstractSecurityWebApplicationInitializer,
  PasswordEncoder,
  principal,
  runAs,
  Secured,
  UserDetailsService,
} from 'hono-webmvc/security';

const users = new Map();

@Configuration()
class Stores {
  @Bean(UserDetailsService)
  users() {
    // The timer stands for a database, during whose answer other requests go on.
    return { loadUserByUsername: (name) => new Promise((resolve) => setTimeout(() => resolve(users.get(name)), 2)) };
  }

  @Bean(SessionStore)
  sessions() {
    return new CookieSessionStore({ keys: ['a key that is for these tests only'] });
  }
}

@Service()
class Vault {
  @Secured('ADMIN')
  async open() {
    return 'gold';
  }
}

@RestController()
class Pages {
  readonly #encoder = inject(PasswordEncoder);
  readonly #vault = inject(Vault);

  @PostMapping('/open/encode', requestParam('text'))
  encode(text) {
    return this.#encoder.encode(text);
  }

  @PostMapping('/open/matches', requestParam('text'), requestParam('hash'))
  async matches(text, hash) {
    return String(await this.#encoder.matches(text, hash));
  }

  @PostMapping('/open/users', requestParam('name'), requestParam('role'), requestParam('hash'))
  add(name, role, password) {
    users.set(name, { name, roles: [role], password });
  }

  @GetMapping('/open/job')
  job() {
    return runAs({ name: 'cron', roles: ['ADMIN'] }, () => this.#vault.open());
  }

  @GetMapping('/me', principal())
  me(user) {
    return user;
  }

  @GetMapping('/vault')
  async vault() {
    await new Promise((resolve) => setTimeout(resolve, 2));
    return this.#vault.open();
  }
}

class AppInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => [Stores, Vault];
  getServletConfig = () => [Pages];
  getServletMappings = () => ['/'];
}

class SecurityInitializer extends AbstractSecurityWebApplicationInitializer {
  configure(http) {
    http.authorize('/open/**').permitAll().authorize('/**').authenticated().formLogin().httpBasic();
  }
}

export default createApp([AppInitializer, SecurityInitializer]);
