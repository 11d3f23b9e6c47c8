import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { folderWith, PROJECT } from '../support/files.js';
import { startProcess } from '../support/server-process.js';
import { eventually } from '../support/waiting.js';
import { addPackages } from './project.js';

const APP = `
import * as mvc from 'hono-webmvc';
import * as z from 'zod';

const Search = z.object({ name: z.string(), rows: z.array(z.object({ count: z.int() })), extra: z.looseObject({}) });

@mvc.Controller()
class Vets {
  @mvc.GetMapping(['/vets', '/vets/{id:\\\\d+}'], mvc.modelAttribute('search', Search))
  list(_search: z.output<typeof Search>) {
    return mvc.view('page :: rows', { vet: { name: 'Ada' }, vets: [] });
  }
}

@mvc.Configuration()
@mvc.EnableWebMvc()
class Config {
  @mvc.Bean(mvc.ThemeResolver)
  themes() { return new mvc.CookieThemeResolver('light'); }
  configureDefaultServletHandling(configurer: mvc.DefaultServletHandlerConfigurer) { configurer.enable(); }
  addResourceHandlers(registry: mvc.ResourceHandlerRegistry) { registry.addResourceHandler('/assets/**').addResourceLocations('build'); }
}

class Initializer extends mvc.AbstractAnnotationConfigDispatcherServletInitializer {
  override onStartup(context: mvc.ServletContext) {
    context.addServlet('other', { fetch: () => new Response('') }).addMapping('/other/*');
    return super.onStartup(context);
  }
  protected override getRootConfig() { return null; }
  protected override getServletConfig() { return [Config, Vets]; }
  protected override getServletMappings() { return ['/']; }
}

const app = mvc.createApp(Initializer, { contextPath: '/clinic' });
app.get('/clinic/health/:part', (c) => c.text('well'));
export default app;
`;

// Nothing imports this file.
const VIEWS = `
interface Vet { name: string; boss?: Vet }
declare module 'hono-webmvc' {
  interface Views {
    page: { vet: Vet; vets: Vet[] };
    wrong: { vet: Vet; vets: Vet[] };
    layout: { title: string };
    'parts/row': { vet: Vet; index: number; wide?: boolean };
  }
  interface ViewGlobals { notice?: string }
}
export {};
`;

const SOUND = `<% layout('layout', { title: it.vet.name }) %>
<% const here = (added) => url('/vets', { ...added }); const seen = {}; seen.a = here(); var format = 1 %>
<%~ fragment('rows', () => { %><% for (const [index, vet] of it.vets.entries()) { %><%~ include('parts/row', { index, vet }) %><% } %><% }) %>
<%~ include('/parts/row', { index: 0, wide: true }) %><%~ include(it.vet.name) %><%= it.notice %><%= session.user.name %>
 <%= url('/vets/{id}', { id: 1 }) %> <%= url('/vets/7?a={b}#c') %> <%= url('/vets/{id}', it.vet) %> <%= url('/site.css') %> <%= url('/other/x') %>
 <%= url('/health/db') %> <%= url('/{name}.css', { name: 'site' }) %> <%= url('https://example.com/x') %> <%= url('next') %> <%= asset('/assets/app.js') %>
 <%= t('both', it.vet) %> <%= t('no' + 'such') %> <%= theme('sheet') %> <%= typeof unknownGlobal %> <%= url('/filtered') /* webmvc-ignore */ %>
<%~ field('search.rows[3].count').input() + field('search').errorList() + field('search.extra.any').value + field('vet.boss.name').value %>
<%= 1 -%>
word`;

/** Each is a line of its own in one template. */
const MISTAKES = {
  '<%= it.vet.nmae %>': /'nmae' does not exist/,
  '<%= it.vet.boss.name %>': /possibly 'undefined'/,
  '<%= vet.name %>': /Cannot find name 'vet'/,
  '<%= format.dat(1) %>': /'dat' does not exist/,
  "<% layout('layuot') %>": /no template "layuot"/,
  "<% layout('layout', { title: 1 }) %>": /'number' is not assignable to type 'string'/,
  "<%~ include('row') %>": /no template "row"/,
  "<%~ include('parts/row') %>": /needs data/,
  "<%~ include('parts/row', { vet: it.vet }) %>": /'index' is missing/,
  "<%~ include('parts/row', { index: 1, wdie: true }) %>": /wdie/,
  "<%= url('/vest') %>": /"\/vest" matches no route/,
  "<%= url('/vets/new') %>": /matches no route/,
  "<%= url('/vets/{id}/edit', { id: 1 }) %>": /matches no route/,
  "<%= url('/assets/absent.js') %>": /matches no route/,
  "<%= url('/vets/{id}', { di: 1 }) %>": /needs a value for \{id\}/,
  "<%= asset('/stie.css') %>": /"\/stie.css" is no file/,
  "<%= `${t('btoh')}` %>": /code "btoh"/,
  "<%= theme('shet') %>": /value "shet"/,
  "<%= field('search.nmae').value %>": /no field "search.nmae"/,
  "<%= field('search.rows[0].cuont').value %>": /no field/,
  "<%= field('serach.name').value %>": /no handler binds an object "serach"/,
};

const FILES = {
  'package.json': '{"type":"module"}',
  'tsconfig.json':
    '{ /* a comment */ "compilerOptions": { "strict": true, "target": "es2022", "module": "nodenext", "rootDir": "src", "outDir": "out", "noUnusedLocals": true } }',
  'src/app.ts': APP,
  'src/views.ts': VIEWS,
  'public/site.css': '',
  'build/app.js': '',
  'themes/light.properties': 'sheet=a',
  'messages/messages.properties': 'both=a\nbase=a',
  'messages/messages_de.properties': 'both=a',
  'messages/messages_de_AT.properties': '',
  'views/page.eta': SOUND,
  'views/layout.eta': '<%= it.title %> <%~ it.body %>',
  'views/parts/row.eta': '<%= it.vet.name %>',
  'views/free.eta': "<%= it.any.thing %> <%~ include('parts/row') %>",
  'views/warned.eta': "<%= t('base') %> \n<%= it.count %>\nitems",
};

test('a sound app passes, with only its warnings, and nothing is left behind', () => {
  const project = addPackages(folderWith(FILES));
  const before = readdirSync(project);
  const { status, stdout, stderr } = webmvc(['check', 'src/app.ts'], project);
  assert.equal(
    stdout.replace(/(runs into).*/, '$1').split('\n'),
    [
      'views/warned.eta:1: warning: The code "base" has no message for de, de-AT.',
      'views/warned.eta:2: warning: This value runs into',
      'Checked 5 templates: no errors, 2 warnings.',
      '',
    ],
    stderr,
  );
  assert.equal([status, readdirSync(project)], [0, before]);
});

test('each mistake is found at its file and line', () => {
  const { status, stdout } = webmvc(
    ['check', 'src/app.ts'],
    addPackages(
      folderWith({
        ...FILES,
        'views/warned.eta': '',
        'views/wrong.eta': Object.keys(MISTAKES).join(' \r\n'),
        'views/broken.eta': 'a\n<% if (it.a) { %>\nb',
        'views/free.eta': "<%= it.any.thing %> \n<%= t('btoh') %>",
        'views/themes/dark/parts/row.eta': '<% const a = 1;\n   const b = it.vte %>',
      }),
    ),
  );
  const expected = [
    ['broken.eta:2', /never closed/],
    ['free.eta:2', /btoh/],
    ['themes/dark/parts/row.eta:2', /vte/],
    ...Object.values(MISTAKES).map((message, index) => [`wrong.eta:${index + 1}`, message]),
  ];
  const lines = stdout.split('\n').slice(0, -2);
  assert.equal(
    lines.map((line) => line.split(': ')[0]),
    expected.map(([place]) => `views/${place}`),
    stdout,
  );
  for (const [index, [, message]] of expected.entries()) assert.match(lines[index], message);
  assert.is(status, 1);
});

test('the folder that the app names is checked, and not the usual one beside it', () => {
  const resolver = "@mvc.Bean(mvc.ViewResolver) views() { return new mvc.EtaViewResolver({ prefix: 'pages/' }); }";
  const project = addPackages(
    folderWith({
      ...FILES,
      'src/app.ts': APP.replace('class Config {', `class Config { ${resolver}`),
      'views/page.eta': '<%= it.unused %>',
      'pages/page.eta': '<%= it.vet.nmae %>',
      'warns.cjs': "process.emitWarning('Every process says this.');",
    }),
  );
  const before = readdirSync(project);
  const { stdout, stderr } = webmvc(['check', 'src/app.ts'], project, { NODE_OPTIONS: '--require ./warns.cjs' });
  assert.match(stdout, /^pages\/page.eta:1: Property 'nmae'.*\nChecked 1 template: 1 error, no warnings.\n$/, stderr);
  assert.equal(readdirSync(project), before);
});

test('Ctrl+C leaves nothing in the project', async () => {
  const project = addPackages(folderWith(FILES));
  const before = readdirSync(project);
  const { child } = startProcess(
    process.execPath,
    [join(PROJECT, 'dist/webmvc.js'), 'check', 'src/app.ts'],
    {},
    project,
  );
  const ended = once(child, 'exit');
  await eventually(() => readdirSync(project).length > before.length, 'the compiler to be given its folder');
  child.kill('SIGINT');
  assert.equal([(await ended)[1], readdirSync(project)], ['SIGINT', before]);
});

test.run();
