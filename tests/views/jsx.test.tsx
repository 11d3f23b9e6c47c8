import { css, Style } from 'hono/css';
import { html } from 'hono/html';
import {
  Controller,
  GetMapping,
  Model,
  ModelAndView,
  RedirectAttributes,
  ResponseBody,
  ResponseEntity,
  ResponseStatus,
  requestParam,
} from 'hono-webmvc';
import { useView } from 'hono-webmvc/jsx';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { startApp } from '../support/app.js';
import { visitorOf } from '../support/visitor.js';

function Greeting() {
  const { model, url, field, json } = useView();
  return (
    <a href={url('/a', { b: 1 })} title={`${model.notice ?? ''}${model.added}`}>
      {field('user.name').input()}
      <script>{json('<')}</script>
    </a>
  );
}

function Locale() {
  return <b>{useView().locale.baseName}</b>;
}

async function Slow({ wait }) {
  await new Promise((resolve) => setTimeout(resolve, wait));
  return <Locale />;
}

@Controller()
class Pages {
  @GetMapping('/', Model)
  @ResponseStatus(201)
  page(model) {
    model.addAttribute('user', { name: '<Ada>' });
    return <Greeting />;
  }

  @GetMapping('/save', RedirectAttributes)
  save(redirect) {
    redirect.addFlashAttribute('notice', 'saved,');
    return 'redirect:/';
  }

  @GetMapping('/slow', requestParam('wait'))
  slow(wait) {
    return <Slow wait={Number(wait)} />;
  }

  @GetMapping('/whole')
  whole() {
    const page = (
      <html lang="en">
        <head>
          <Style />
        </head>
        <body class={css`color: red`} />
      </html>
    );
    return new ModelAndView(page, {}, 404);
  }

  @GetMapping('/body')
  @ResponseBody()
  body() {
    return html`<p>${'<'}</p>`;
  }

  @GetMapping('/entity')
  entity() {
    return ResponseEntity.status(410)
      .header('hx-trigger', 'gone')
      .body(<Locale />);
  }

  @GetMapping('/data')
  @ResponseBody()
  data() {
    return { isEscaped: true };
  }
}

const interceptor = {
  postHandle: (_request, _response, _handler, modelAndView) => void modelAndView?.addObject('added', 'late'),
};
const hooks = { addInterceptors: (registry) => void registry.addInterceptor(interceptor) };
const app = await startApp({ web: [Pages], hooks });

test('JSX is a view like any other: it has a status, the model, flash attributes and what postHandle adds', async () => {
  const visitor = visitorOf(app);
  await visitor.request('/save');
  const response = await visitor.request('/');
  assert.equal([response.status, response.headers.get('content-type')], [201, 'text/html; charset=UTF-8']);
  assert.is(
    await response.text(),
    '<a href="/a?b=1" title="saved,late"><input type="text" id="name" name="name" value="&lt;Ada&gt;"><script>"\\u003c"</script></a>',
  );
});

test('a component below an async one gets the helpers of its own request', async () => {
  const textOf = async (wait, language) =>
    (await app.request(`/slow?wait=${wait}`, { headers: { 'accept-language': language } })).text();
  assert.equal(await Promise.all([textOf(5, 'de'), textOf(1, 'fr')]), ['<b>de</b>', '<b>fr</b>']);
});

test('a whole page gets a doctype and its styles, and may be the view of a ModelAndView', async () => {
  const response = await app.request('/whole');
  assert.is(response.status, 404);
  assert.match(await response.text(), /^<!doctype html><html lang="en"><head><style[^>]*>[^<]*color:red/);
});

test("a body handler may return JSX or Hono's html, and data that only looks like it stays data", async () => {
  assert.is(await (await app.request('/body')).text(), '<p>&lt;</p>');
  assert.equal(await (await app.request('/data')).json(), { isEscaped: true });
});

test('JSX may be the body of an entity', async () => {
  const response = await app.request('/entity');
  assert.equal(
    [response.status, response.headers.get('hx-trigger'), await response.text()],
    [410, 'gone', '<b>en</b>'],
  );
});

test('useView says where it works', () => {
  assert.throws(useView, /only in a component/);
});

test.run();
