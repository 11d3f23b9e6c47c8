import { Controller, GetMapping, ModelAndView, WebRequest } from 'hono-webmvc';
import { startApp } from '../support/app.js';

/** An app whose `render` requests a view by name, from a handler that first calls `prepare` with the request. */
export async function startPageApp({ web = [], ...parts }) {
  let handle: (request) => Promise<ModelAndView>;

  @Controller()
  class PageController {
    @GetMapping(['/page', '/page/{id}'], WebRequest)
    page(request) {
      return handle(request);
    }
  }

  const app = await startApp({ web: [PageController, ...web], ...parts });
  async function render(view, model = {}, { path = '/page', headers = {}, prepare = (_request) => {} } = {}) {
    handle = async (request) => {
      await prepare(request);
      return new ModelAndView(view, model);
    };
    return app.request((parts.contextPath ?? '') + path, { headers });
  }
  return Object.assign(app, {
    render,
    text: async (view, model?, options?) => (await render(view, model, options)).text(),
    /** The message of the error with which the view fails. */
    async failureOf(view, model?) {
      const { status } = await render(view, model);
      if (status !== 500) throw new Error(`The view "${view}" gave a ${status}`);
      return app.log.errors.at(-1).error.message;
    },
  });
}
