import { GetMapping, pathVariable, RestController } from 'hono-webmvc';
import { startApp } from '../support/app.js';
import { folderWith } from '../support/files.js';

export class StorageError extends Error {}

const root = folderWith({ 'views/sorry.eta': 'Sorry' });

/** An app with the resolver, whose `fail` makes a request that throws the error. */
export async function startFailingApp(resolver, { web = [], ...parts } = {}) {
  const errors = [];

  @RestController()
  class FailingController {
    @GetMapping('/fail/{index}', pathVariable('index'))
    fail(index) {
      throw errors[index];
    }
  }

  const hooks = { configureHandlerExceptionResolvers: (resolvers) => void resolvers.add(resolver) };
  const app = await startApp({ root, web: [FailingController, ...web], hooks, ...parts });
  return Object.assign(app, { fail: (error, query = '') => app.request(`/fail/${errors.push(error) - 1}${query}`) });
}
