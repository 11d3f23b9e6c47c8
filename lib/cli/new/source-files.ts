const INITIALIZER = `import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  type DefaultServletHandlerConfigurer,
  EnableWebMvc,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import { secureHeaders } from 'hono/secure-headers';
import { Greeter } from './greeter.js';
import { GreetingController } from './greeting-controller.js';

@Configuration()
@EnableWebMvc()
class WebConfig implements WebMvcConfigurer {
  /** Serves public/ for the paths that no controller takes. */
  configureDefaultServletHandling(configurer: DefaultServletHandlerConfigurer): void {
    configurer.enable();
  }
}

export class AppInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getRootConfig() {
    return [Greeter];
  }

  protected override getServletConfig() {
    return [WebConfig, GreetingController];
  }

  protected override getServletMappings() {
    return ['/'];
  }

  protected override getServletFilters() {
    return [secureHeaders()];
  }
}
`;

const GREETER = `import { Service } from 'hono-webmvc';

@Service()
export class Greeter {
  greet(name: string): string {
    return \`Hello, \${name}!\`;
  }
}
`;

const CONTROLLER = `import {
  type BindingResult,
  bindingResult,
  Controller,
  GetMapping,
  inject,
  Model,
  PostMapping,
  RedirectAttributes,
  requestParam,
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
  home(): string {
    return 'home';
  }

  @PostMapping('/', bindingResult('visitor', VisitorForm), RedirectAttributes)
  submit(form: BindingResult<z.output<typeof VisitorForm>>, redirect: RedirectAttributes): string {
    if (form.hasErrors) return 'home';
    redirect.addAttribute('name', form.value.name);
    return 'redirect:/greeting';
  }

  @GetMapping('/greeting', requestParam('name'), Model)
  greeting(name: string, model: Model): string {
    model.addAttribute('greeting', this.#greeter.greet(name));
    return 'greeting';
  }
}
`;

const APP = `import { createApp } from 'hono-webmvc';
import { AppInitializer } from './initializer.js';

// The project's folder holds views/ and public/, whether this runs from src/ or from dist/.
export default createApp(AppInitializer, { root: new URL('..', import.meta.url) });
`;

const SERVER = `import { serve } from 'hono-webmvc/node';
import app from './app.js';

await serve(app);
`;

const TEST = `import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { MockMvc } from 'hono-webmvc/testing';
import app from '../src/app.js';

after(() => app.close());

test('a name is greeted', async () => {
  const result = await new MockMvc(app).post('/', { form: { name: 'World' }, followRedirects: true });
  assert.equal(result.viewName, 'greeting');
  assert.match(result.text, /Hello, World!/);
});

test('a form without a name is shown again, with its error', async () => {
  const result = await new MockMvc(app).post('/', { form: { name: '' } });
  assert.equal(result.status, 422);
  assert.match(result.text, /Enter your name/);
});
`;

const LAYOUT = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width">
    <title><%= it.title %></title>
    <link rel="stylesheet" href="<%= url('/site.css') %>">
  </head>
  <body>
    <main>
      <%~ it.body %>
    </main>
  </body>
</html>
`;

const HOME = `<% layout('layout', { title: 'Welcome' }) %>
<% const name = field('visitor.name') %>
<h1>Welcome</h1>
<form method="post" action="<%= url('/') %>">
  <label>Your name <input name="<%= name.name %>" value="<%= name.value %>"></label>
  <button>Greet me</button>
  <% for (const error of name.errors) { %>
    <p class="error" role="alert"><%= error %></p>
  <% } %>
</form>
`;

const GREETING = `<% layout('layout', { title: 'Greeting' }) %>
<h1><%= it.greeting %></h1>
<p><a href="<%= url('/') %>">Back</a></p>
`;

const STYLE = `body {
  font: 1rem/1.5 system-ui, sans-serif;
  max-width: 36rem;
  margin: 4rem auto;
  padding: 0 1rem;
}

input,
button {
  font: inherit;
  padding: 0.3rem 0.6rem;
}

.error {
  color: #b3261e;
}
`;

export const WORKER = `import { createApp } from 'hono-webmvc';
// Written by "npm run embed", since a Worker can neither read files nor compile templates.
import resources from '../resources.gen.js';
import { AppInitializer } from './initializer.js';

export default createApp(AppInitializer, { resources });
`;

/** The application of a new project, by path. */
export const SOURCE_FILES: Readonly<Record<string, string>> = {
  'src/app.ts': APP,
  'src/server.ts': SERVER,
  'src/initializer.ts': INITIALIZER,
  'src/greeter.ts': GREETER,
  'src/greeting-controller.ts': CONTROLLER,
  'test/greeting.test.ts': TEST,
  'views/layout.eta': LAYOUT,
  'views/home.eta': HOME,
  'views/greeting.eta': GREETING,
  'public/site.css': STYLE,
};
