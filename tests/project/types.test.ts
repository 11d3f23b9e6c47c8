import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';

const PRELUDE = `import * as z from 'zod';
import { argument, Bean, type BindingResult, bindingResult, Controller, cookieValue, Environment, ExceptionHandler,
  GetMapping, HttpSession, inject, injectAll, Model, ModelAttribute, pathVariable, PostConstruct, PostMapping, RequestMapping,
  requestBody, requestParam, Scope, token, view, WebRequest, WebResponse } from 'hono-webmvc';
import { PreAuthorize, type Principal, principal, Secured } from 'hono-webmvc/security';
import { Transactional } from 'hono-webmvc/transaction';
class Store { readonly #rows = [1]; count() { return this.#rows.length } }
class Pool { private constructor(readonly size: number) {} static async open() { return new Pool(1) } }
class DiskError extends Error { free = 0 }
class NetError extends Error { host = '' }
declare module 'hono-webmvc' { interface Views { show: { id: number }; home: { hint?: string } } interface ViewGlobals { site: string } }
const Port = token<number>('Port');
const Form = z.object({ name: z.string(), age: z.string().transform(Number) });
const id = pathVariable('id', z.int());
`;

/** Members of a class. Each pair is one that compiles, and one like it that must not. */
const PAIRS = {
  'a view that is not declared': [`a = view('home')`, `a = view('hoem')`],
  'a fragment of a view that is not declared': [
    `a = view('show :: row', { id: 1 })`,
    `a = view('shwo :: row', { id: 1 })`,
  ],
  "a view's model of another type": [`a = view('show', { id: 1 }, 201)`, `a = view('show', { id: '1' })`],
  "a fragment with another view's model": [
    `a = view('home :: row', { hint: '' })`,
    `a = view('show :: row', { hint: '' })`,
  ],
  'a view without its model': [`a = view('show', { id: 2 })`, `a = view('show')`],
  'a key that neither the view nor the globals have': [
    `a = view('home', { site: '' })`,
    `a = view('home', { stie: '' })`,
  ],
  'a handler parameter of another type': [
    `@GetMapping('/', id) a(id: number) {}`,
    `@GetMapping('/', id) a(id: string) {}`,
  ],
  'handler parameters in another order': [
    `@GetMapping('/', id, Model) a(id: number, model: Model) {}`,
    `@GetMapping('/', id, Model) a(model: Model, id: number) {}`,
  ],
  'a handler parameter that is not listed': [
    `@GetMapping('/', id, Model) a(id: number) {}`,
    `@GetMapping('/', id) a(id: number, model: Model) {}`,
  ],
  'a handler parameter with no list at all': [`@RequestMapping('/') a() {}`, `@RequestMapping('/') a(id: number) {}`],
  'a number where there is no schema': [
    `@GetMapping('/', cookieValue('c')) a(c: string) {}`,
    `@GetMapping('/', cookieValue('c')) a(c: number) {}`,
  ],
  'a required parameter for an optional value': [
    `@GetMapping('/', requestParam('q', z.string().optional())) a(q?: string) {}`,
    `@GetMapping('/', requestParam('q', z.string().optional())) a(q: string) {}`,
  ],
  "a schema's input in place of its output": [
    `@PostMapping('/', requestBody(Form)) a(form: z.output<typeof Form>) {}`,
    `@PostMapping('/', requestBody(Form)) a(form: z.input<typeof Form>) {}`,
  ],
  'the BindingResult of another form': [
    `@PostMapping('/', bindingResult('f', Form)) a(form: BindingResult<z.output<typeof Form>>) {}`,
    `@PostMapping('/', bindingResult('f', Form)) a(form: BindingResult<{ city: string }>) {}`,
  ],
  'one framework object for another': [
    `@GetMapping('/', WebResponse, HttpSession, Intl.Locale) a(r: WebResponse, s: HttpSession, l: Intl.Locale) {}`,
    `@GetMapping('/', WebResponse, HttpSession, Intl.Locale) a(r: WebRequest, s: HttpSession, l: Intl.Locale) {}`,
  ],
  "another type than a token's": [
    `@GetMapping('/', Port, Store) a(port: number, store: Store) {}`,
    `@GetMapping('/', Port, Store) a(port: string, store: Store) {}`,
  ],
  'a promise for an async argument': [
    `@GetMapping('/', argument(async () => 1)) a(value: number) {}`,
    `@GetMapping('/', argument(async () => 1)) a(value: Promise<number>) {}`,
  ],
  'an argument factory that is not called': [
    `@GetMapping('/', requestParam('q')) a(q: string) {}`,
    `@GetMapping('/', requestParam) a(q: string) {}`,
  ],
  'another type for a class with a private constructor': [
    `@Bean(Pool) a() { return Pool.open() }`,
    `@Bean(Pool) a() { return 1 }`,
  ],
  'a static handler': [`@GetMapping('/') async a() {}`, `@GetMapping('/') static async a() {}`],
  'a decorator without its parentheses': [`@GetMapping() a() {}`, `@GetMapping a() {}`],
  'a class decorator on a method': [`@Scope('request') a() {}`, `@Controller() a() {}`],
  'a method in the options of @GetMapping': [
    `@RequestMapping({ method: 'PUT' }) a() {}`,
    `@GetMapping({ method: 'PUT' }) a() {}`,
  ],
  'a @Bean method that returns another type': [
    `@Bean(Port) async a() { return 1 }`,
    `@Bean(Port) async a() { return '1' }`,
  ],
  'a @Bean method that returns nothing': [
    `@Bean(Store) a() { return new Store() }`,
    `@Bean(Store) a() { new Store() }`,
  ],
  'a @Bean parameter of another type': [
    `@Bean(Port, Environment) a(env: Environment) { return env.get('PORT', z.int()) }`,
    `@Bean(Port, Environment) a(store: Store) { return 1 }`,
  ],
  'a @Bean parameter that is not listed': [
    `@Bean(Port, Store) a(s: Store) { return 1 }`,
    `@Bean(Port) a(s: Store) { return 1 }`,
  ],
  'an exception handler for another class': [
    `@ExceptionHandler(DiskError) a(e: Error) {}`,
    `@ExceptionHandler(Error) a(e: DiskError) {}`,
  ],
  'an exception handler for one of its classes': [
    `@ExceptionHandler([DiskError, NetError]) a(e: DiskError | NetError) {}`,
    `@ExceptionHandler([DiskError, NetError]) a(e: DiskError) {}`,
  ],
  'an exception handler without the error first': [
    `@ExceptionHandler(DiskError, Model) a(e: DiskError, model: Model) {}`,
    `@ExceptionHandler(DiskError, Model) a(model: Model) {}`,
  ],
  'a named @ModelAttribute parameter of another type': [
    `@ModelAttribute('a', id) a(id: number) {}`,
    `@ModelAttribute('a', id) a(id: string) {}`,
  ],
  'an unnamed @ModelAttribute parameter that is not listed': [
    `@ModelAttribute(Model) a(m: Model) {}`,
    `@ModelAttribute() a(m: Model) {}`,
  ],
  'a @PostConstruct parameter': [`@PostConstruct() a() {}`, `@PostConstruct() a(store: Store) {}`],
  'a transaction on a method that is not async': [
    `@Transactional() async a(id: number, name?: string) { return name ?? id }`,
    `@Transactional() a(id: number) { return id }`,
  ],
  'a transaction on a generator': [`@Transactional() async a<T>(t: T) { return t }`, `@Transactional() async *a() {}`],
  'a manager that is none': [
    `@Transactional({ propagation: 'requiresNew' }) async a() {}`,
    `@Transactional({ manager: Store }) async a() {}`,
  ],
  'an optional principal taken as present': [
    `@GetMapping('/', principal<Principal & { id: number }>()) a(user: { id: number }) {}`,
    `@GetMapping('/', principal({ optional: true })) a(user: Principal) {}`,
  ],
  'roles in a list': [`@Secured('A', 'B') async a() {}`, `@Secured(['A', 'B']) async a() {}`],
  'a check that takes another type than its method': [
    `@PreAuthorize((user, name: string) => user?.name === name) async a(name: string, more: number) {}`,
    `@PreAuthorize((user, name: string) => user?.name === name) async a(id: number) {}`,
  ],
  "a check that misuses its method's argument": [
    `@PreAuthorize(async (user, order) => order.owner === user?.name) async a(order: { owner: string }, n: 1) {}`,
    `@PreAuthorize(async (user, order) => order.ownr === user?.name) async a(order: { owner: string }) {}`,
  ],
  'a check on a class that gives no boolean': [
    `a() { const own = PreAuthorize((user, id: number) => id > 0); @PreAuthorize((user) => !user) class A { @own async b(id: number) {} } }`,
    `a() { @PreAuthorize((user) => user?.name) class A {} }`,
  ],
  'a check that forgets the anonymous': [
    `@PreAuthorize((user) => user !== undefined) async a(id: number) {}`,
    `@PreAuthorize((user) => user.name === 'ada') async a(id: number) {}`,
  ],
  'an optional injection taken as present': [
    `a: Store[] = [inject(Store), ...injectAll(Store)];`,
    `a: Store = inject(Store, { optional: true });`,
  ],
};

const members = Object.values(PAIRS).flat();
let report = '';

test.before(() => {
  const compilerOptions = {
    rootDir: '.',
    noUnusedLocals: false,
    paths: {
      'hono-webmvc': [join(PROJECT, 'dist/types/initializers/index.d.ts')],
      'hono-webmvc/*': [join(PROJECT, 'dist/types/lib/*/index.d.ts')],
    },
  };
  const cwd = folderWith({
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ extends: join(PROJECT, 'tsconfig.json'), include: ['*'], compilerOptions }),
    'cases.ts': PRELUDE + members.map((member, index) => `class Case${index} { ${member} }\n`).join(''),
  });
  symlinkSync(join(PROJECT, 'node_modules'), join(cwd, 'node_modules'));
  report = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd,
    encoding: 'utf8',
  }).stdout;
});

function errorsOf(member: string) {
  const line = PRELUDE.split('\n').length + members.indexOf(member);
  return report.split('\n').filter((text) => text.startsWith(`cases.ts(${line},`));
}

for (const [mistake, [right, wrong]] of Object.entries(PAIRS)) {
  test(`${mistake} does not compile`, () => {
    assert.equal(errorsOf(right), []);
    assert.ok(errorsOf(wrong).length > 0, `${wrong} compiles`);
  });
}

test('the compiler finds nothing else', () => {
  assert.is(report.match(/error TS/g).length, members.flatMap(errorsOf).length, report);
});

test.run();
