import { setImmediate as tick } from 'node:timers/promises';
import { argument, Controller, ExceptionHandler, GetMapping, ResponseStatusException } from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { appOf } from '../support/app.js';
import { statusOf, throwing } from '../support/routes.js';

class Handled extends Error {}

const FAILS = throwing(new Error('failed'));
const ENTER = 'a.pre b.pre c.pre';
const LEAVE = 'c.post b.post a.post';
const DONE = 'c.done b.done a.done';
const DONE_WITH_ERROR = 'c.done! b.done! a.done!';

/** What one step does in place of its usual work, and then the status and the steps. `!` marks an error argument. */
const EXITS = [
  ['all goes well', {}, 200, `${ENTER} handler ${LEAVE} view ${DONE}`],
  ['preHandle says false', { 'b.pre': () => false }, 200, 'a.pre b.pre a.done'],
  ['the first preHandle says false', { 'a.pre': () => false }, 200, 'a.pre'],
  ['preHandle answers', { 'c.pre': () => new Response(null, { status: 401 }) }, 401, `${ENTER} b.done a.done`],
  ['preHandle returns nothing', { 'b.pre': () => undefined }, 500, 'a.pre b.pre a.done!'],
  ['preHandle throws', { 'b.pre': FAILS }, 500, 'a.pre b.pre a.done!'],
  ['preHandle throws what is handled', { 'b.pre': throwing(new Handled()) }, 500, 'a.pre b.pre resolver view a.done'],
  ['an argument is refused', { argument: throwing(new ResponseStatusException(400)) }, 400, `${ENTER} ${DONE}`],
  ['the handler throws', { handler: FAILS }, 500, `${ENTER} handler ${DONE_WITH_ERROR}`],
  [
    'the handler throws what is handled',
    { handler: throwing(new Handled()) },
    500,
    `${ENTER} handler resolver view ${DONE}`,
  ],
  ['the handler redirects', { handler: () => 'redirect:/' }, 302, `${ENTER} handler ${LEAVE} ${DONE}`],
  ['the handler gives a Response', { handler: () => new Response() }, 200, `${ENTER} handler ${LEAVE} ${DONE}`],
  ['postHandle throws', { 'b.post': FAILS }, 500, `${ENTER} handler c.post b.post ${DONE_WITH_ERROR}`],
  ['the view throws', { view: throwing(new Handled()) }, 500, `${ENTER} handler ${LEAVE} view ${DONE_WITH_ERROR}`],
  [
    'the exception handler throws',
    { handler: throwing(new Handled()), resolver: FAILS },
    500,
    `${ENTER} handler resolver ${DONE_WITH_ERROR}`,
  ],
  ['afterCompletion throws', { 'b.done': FAILS }, 200, `${ENTER} handler ${LEAVE} view ${DONE}`],
];

async function run(changes, isAsync: (step: string) => boolean) {
  const steps = [];
  const step = (name, usual?, mark = '') => {
    const work = () => {
      if (name !== 'argument') steps.push(name + mark);
      return changes[name] ? changes[name]() : usual;
    };
    return isAsync(name) ? tick().then(work) : work();
  };
  @Controller()
  class Traced {
    @GetMapping(
      '/',
      argument(() => step('argument')),
    )
    handle() {
      return step('handler', 'view');
    }
    @ExceptionHandler(Handled)
    recover() {
      return step('resolver', 'view');
    }
  }
  const interceptor = (name) => ({
    preHandle: () => step(`${name}.pre`, true),
    postHandle: () => step(`${name}.post`),
    afterCompletion: (_request, _response, _handler, error) => step(`${name}.done`, undefined, error && '!'),
  });
  const hooks = {
    addInterceptors: (registry) => [...'abc'].map((name) => registry.addInterceptor(interceptor(name))),
    configureViewResolvers: (registry) =>
      registry.viewResolver({ resolveViewName: () => ({ render: () => step('view') }) }),
  };
  return [await statusOf(appOf({ web: [Traced], hooks }), '/'), steps.join(' ')];
}

const TIMINGS = { sync: () => false, async: () => true, mixed: (step) => step.startsWith('b.') };

for (const [exit, changes, status, steps] of EXITS) {
  for (const [timing, isAsync] of Object.entries(TIMINGS)) {
    test(`interceptors keep Spring's order when ${exit} (${timing})`, async () => {
      assert.equal(await run(changes, isAsync), [status, steps]);
    });
  }
}

test.run();
