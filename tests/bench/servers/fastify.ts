import formbody from '@fastify/formbody';
import Fastify from 'fastify';
import { eta } from './eta.js';
import { Flag, greeting, HOST, Id, otherRoutes, PORT, rows, Signup, TOKEN, User } from './shared.js';

const app = Fastify();
await app.register(formbody);
app.setErrorHandler((_error, _request, reply) => reply.code(400).send('Bad Request'));
for (const path of otherRoutes(':id')) app.get(path, () => greeting());
app.get('/json', () => greeting());
await app.register(async (api) => {
  api.decorateRequest('user', '').decorateRequest('tenant', '');
  api.addHook('onRequest', (request, reply, done) => {
    if (request.headers.authorization !== TOKEN) return void reply.code(401).send();
    request.user = 'bench';
    done();
  });
  api.addHook('onRequest', (request, _reply, done) => {
    request.tenant = request.headers['x-tenant'] ?? 'main';
    done();
  });
  api.get('/api/users/:id', ({ params, query, tenant }) => ({
    id: Id.parse(params.id),
    active: Flag.parse(query.active),
    tenant,
  }));
  api.post('/api/users', ({ body }) => ({ id: 7, ...User.parse(body) }));
});
app.get(
  '/page',
  (_request, reply) => void reply.type('text/html; charset=UTF-8').send(eta.render('page', { title: 'Rows', rows })),
);
app.post('/form', ({ body }, reply) => void reply.redirect(`/done/${Signup.parse(body).age}`));

await app.listen({ port: PORT, host: HOST });
