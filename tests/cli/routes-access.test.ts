import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { outputOf, shopProject } from './project.js';

const APP = `
import { Hono } from 'hono';
import { AbstractAnnotationConfigDispatcherServletInitializer, createApp, GetMapping, RequestMapping } from 'hono-webmvc';
import { RestController, Service } from 'hono-webmvc';
import { AbstractSecurityWebApplicationInitializer, Secured, UserDetailsService } from 'hono-webmvc/security';

@Service(UserDetailsService)
class Users {}

@RestController()
class Items {
  @GetMapping('/items/{id}') show() {}
  @RequestMapping('/notes') notes() {}
  @GetMapping('/stock') @Secured('HR') stock() {}
}

class Api extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => [Users];
  getServletConfig = () => [Items];
  getServletMappings = () => ['/api/*'];
  onStartup(servletContext) {
    super.onStartup(servletContext);
    servletContext.addServlet('health', new Hono()).addMapping('/health');
  }
}

class Security extends AbstractSecurityWebApplicationInitializer {
  configure(http) {
    http.authorize('/api/items/secret').hasRole('ADMIN', 'HR');
    http.authorize({ path: '/api/**', method: 'GET' }).permitAll();
    http.authorize('/api/**').authenticated().formLogin();
  }
}

export default createApp([Api, Security]);`;

const project = shopProject({ 'app.ts': APP });

test("each route is listed with its rule and its decorators, and the login's own routes follow", () => {
  assert.fixture(
    outputOf(webmvc(['routes', 'app.js'], project)),
    `Servlet "dispatcher", mapped to /api/*
  Filters: securityContext
  METHOD  PATH         HANDLER      ACCESS                                                INTERCEPTORS
  GET     /items/{id}  Items.show   hasRole(ADMIN, HR) (some paths), permitAll
  any     /notes       Items.notes  GET: permitAll; POST,PUT,PATCH,DELETE: authenticated
  GET     /stock       Items.stock  permitAll, @Secured(HR)

Servlet "health", mapped to /health
  Filters: securityContext
  Access: no rule: refused
  Not a dispatcher: it answers by itself

Answered before any servlet
  GET   /login   the built-in login page
  POST  /login   the login
  POST  /logout  the logout
`,
  );
});

test('--explain names the one rule that a request meets, or the login', () => {
  const explain = (request) => outputOf(webmvc(['routes', 'app.js', '--explain', request], project));
  assert.match(explain('HEAD /api/stock'), /^Access +permitAll, @Secured\(HR\)$/m);
  assert.match(explain('POST /login'), /^Handler +the login$/m);
});

test.run();
