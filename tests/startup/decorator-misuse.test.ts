import { transformSync } from 'esbuild';
import * as webmvc from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertStartupError, failureOf } from '../support/routes.js';

/** Compiles and runs a class declaration that uses the package's decorators. */
function declare(source: string, experimentalDecorators = false) {
  const tsconfigRaw = { compilerOptions: { experimentalDecorators } };
  const { code } = transformSync(source, { loader: 'ts', target: 'es2022', tsconfigRaw });
  return failureOf(() => new Function(...Object.keys(webmvc), code)(...Object.values(webmvc)));
}

const ON_CLASSES =
  'Component Service Repository Configuration ComponentScan Import Profile Order Scope Controller RestController ControllerAdvice RestControllerAdvice EnableWebMvc SessionAttributes ResponseBody ResponseStatus RequestMapping';
const ON_METHODS =
  'Bean PostConstruct PreDestroy RequestMapping GetMapping PostMapping PutMapping PatchMapping DeleteMapping ModelAttribute ExceptionHandler ResponseBody ResponseStatus';

const uses = [
  ...ON_CLASSES.split(' ').map((name) => [name, (decorator) => `${decorator} class A {}`]),
  ...ON_METHODS.split(' ').map((name) => [name, (decorator) => `class A { ${decorator} a() {} }`]),
];
const called = (name) => `@${name}(${name === 'ResponseStatus' ? 200 : ''})`;

test('a decorator without its parentheses says to add them', async () => {
  for (const [name, use] of uses)
    assertStartupError(await declare(use(`@${name}`)), 'MVC_DECORATOR_MISUSE', `@${name}()`);
});

test('a decorator compiled with experimentalDecorators says to remove that option', async () => {
  for (const [name, use] of uses) {
    assert.is(await declare(use(called(name))), undefined);
    assertStartupError(await declare(use(called(name)), true), 'MVC_DECORATOR_MISUSE', 'experimentalDecorators', name);
  }
});

test('so does one on a method that lacks its parentheses as well', async () => {
  const error = await declare('class A { @GetMapping a() {} }', true);
  assertStartupError(error, 'MVC_DECORATOR_MISUSE', 'experimentalDecorators');
});

test('a decorator in the wrong place names the member and the right place', async () => {
  for (const [source, text] of [
    ['class A { @Controller() show() {} }', /show.*a class/],
    ['@PostConstruct() class Orders {}', /Orders.*an instance method/],
    ['class A { @GetMapping("/") static show() {} }', /show.*an instance method/],
    ['class A { @GetMapping("/") show = () => 1 }', /show.*an instance method/],
    ['class A { @Bean(Date) get today() { return 1 } }', /today.*an instance method/],
  ])
    assertStartupError(await declare(source), 'MVC_DECORATOR_MISUSE', text);
});

test('a mapping whose first argument is no path or known condition says what to give', async () => {
  for (const first of ['Model', 'requestParam("q")', '{ value: "/a" }', '{ method: "POST" }']) {
    const error = await declare(`class A { @GetMapping(${first}) a() {} }`);
    assertStartupError(error, 'MVC_DECORATOR_MISUSE', '@GetMapping()', 'path');
  }
});

test.run();
