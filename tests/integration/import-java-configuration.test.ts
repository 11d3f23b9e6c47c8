import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { echo, imported, importedSpring, java, scan } from '../import/support.js';
import { webmvcHere } from '../support/command.js';
import { folderWith } from '../support/files.js';

const CONTROLLERS = { 'app.Open': echo('Open', '/open'), 'app.Admin': echo('Admin', '/admin/users') };

const startup = (statements: string, config = '') =>
  imported(
    java({
      ...CONTROLLERS,
      'app.Web': `@Configuration @EnableWebMvc @ComponentScan class Web implements WebMvcConfigurer { ${config} }`,
      'app.Start': `import org.springframework.web.servlet.DispatcherServlet; import org.springframework.web.context.support.*;
        class Start implements WebApplicationInitializer { public void onStartup(ServletContext container) {
          AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
          context.register(Web.class);
          context.setServletContext(container);
          ServletRegistration.Dynamic servlet = container.addServlet("app", new DispatcherServlet(context));
          servlet.setLoadOnStartup(1);
          servlet.addMapping("/");
          ${statements}
        } }`,
    }),
    { descriptor: '.' },
  );

const interceptors = (statements: string) =>
  `public void addInterceptors(InterceptorRegistry registry) { ${statements} }`;

test('an initializer that registers by hand gives its servlets, and placeholders for its filters', async () => {
  const app = await startup(
    'container.addFilter("own", new OwnFilter()).addMappingForUrlPatterns(null, false, "/admin/*");',
  );
  await app.answers({ '/open': 200, '/admin/users': 501 });
  assert.match(app.printed, /Start\.java:\d+: The filter "own"/);
});

test("an interceptor that is a field or a bean guards its paths, and the configurer's CORS rules hold", async () => {
  const app = await startup(
    '',
    `@Autowired Audit audit; @Bean Login login() { return new Login(); }
    ${interceptors('registry.addInterceptor(login()).addPathPatterns("/admin/**"); registry.addInterceptor(audit).addPathPatterns("/a", "/b");')}
    public void addCorsMappings(CorsRegistry registry) { registry.addMapping("/open").allowedOrigins("https://a.example").maxAge(5); }`,
  );
  await app.answers({ '/open': 200, '/admin/users': 501, '/b': 501 });
  const status = async (origin: string) => (await app.request('/open', { headers: { origin } })).status;
  assert.equal([await status('https://a.example'), await status('https://b.example')], [200, 403]);
});

for (const [title, [statements, config]] of Object.entries({
  'an initializer that hands its context to other code': ['Filters.addTo(container);'],
  'a condition in an initializer': ['if (isSecure()) container.addFilter("own", new OwnFilter());'],
  'a condition among the interceptors': [
    '',
    interceptors('if (isSecure()) registry.addInterceptor(new Login()).addPathPatterns("/x");'),
  ],
  'a pattern that is computed': ['', interceptors('registry.addInterceptor(new Login()).addPathPatterns(paths());')],
  'an exclusion that is computed': [
    '',
    interceptors('registry.addInterceptor(new Login()).excludePathPatterns(paths());'),
  ],
  'a configurer that a bean method makes': [
    '',
    `@Bean WebMvcConfigurer more() { return new WebMvcConfigurer() { ${interceptors('')} }; }`,
  ],
  'security that is configured in Java': ['', '@Configuration @EnableWebSecurity static class Security {}'],
})) {
  test(`${title} closes every path`, async () => {
    await (await startup(statements, config)).answers({ '/open': 501 });
  });
}

test('a configurer that XML scans is translated, and its placeholder gives no warning at the start', async () => {
  const [warnings, warn] = [[], console.warn];
  console.warn = (message) => warnings.push(message);
  const configurer = `@Configuration class Web extends WebMvcConfigurerAdapter { ${interceptors('registry.addInterceptor(new Login()).addPathPatterns("/admin/**");')} }`;
  const app = await importedSpring([scan('app')], java({ ...CONTROLLERS, 'app.Web': configurer })).finally(
    () => (console.warn = warn),
  );
  await app.answers({ '/open': 200, '/admin/users': 501 });
  assert.equal(warnings, []);
});

test('a folder with neither web.xml nor an initializer, or with several projects, is refused with the cause', async () => {
  const failure = async (files: object) =>
    (await webmvcHere(['import', '.', '--out', 'out'], folderWith(files))).stderr;
  assert.match(await failure({ 'src/main/java/A.java': 'class A {}' }), 'no web.xml, and no WebApplicationInitializer');
  assert.match(
    await failure({ 'a/web/WEB-INF/web.xml': '', 'b/WebContent/WEB-INF/web.xml': '' }),
    'several projects, such as a and b',
  );
});

test.run();
