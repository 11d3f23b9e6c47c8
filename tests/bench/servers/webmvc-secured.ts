// The app of webmvc.ts, in which the site's user comes from a security initializer, and no longer straight from the session.
import { Controller, createApp, GetMapping, Model, Service } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import {
  AbstractSecurityWebApplicationInitializer,
  principal,
  ScryptPasswordEncoder,
  UserDetailsService,
} from 'hono-webmvc/security';
import { HOST, PORT, ROOT, rows, visitor } from '../apps/shared.js';
import { BenchInitializer, PageController } from '../apps/webmvc.js';

const password = await new ScryptPasswordEncoder().encode('secret');
const users = new Map([['sample', { ...visitor(), roles: ['USER'], password }]]);

@Service(UserDetailsService)
class Users {
  loadUserByUsername(name) {
    return users.get(name);
  }
}

@Controller()
class SiteController {
  @GetMapping('/site', principal(), Model)
  site(user, model) {
    model.addAttribute('title', 'Rows').addAttribute('rows', rows).addAttribute('user', user);
    return 'site';
  }
}

class SecurityInitializer extends AbstractSecurityWebApplicationInitializer {
  override async onStartup(servletContext) {
    await super.onStartup(servletContext);
    servletContext.addRootConfig(Users);
  }

  configure(http) {
    http.authorize('/admin/**').hasRole('ADMIN');
    http.authorize({ path: ['/json', '/assets/**', '/area19/**'], method: 'GET' }).permitAll();
    http.authorize('/**').authenticated();
    http.formLogin();
  }
}

const initializer = new BenchInitializer();
const classes = initializer.getServletConfig().map((type) => (type === PageController ? SiteController : type));
initializer.getServletConfig = () => classes;
await serve(createApp([initializer, SecurityInitializer], { root: ROOT }), { port: PORT, hostname: HOST });
