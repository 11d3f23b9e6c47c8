import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import helmet from '@fastify/helmet';
import fastifyStatic from '@fastify/static';
import Fastify from 'fastify';
import { renderPage, renderSite, sessions, signIn } from '../apps/eta.js';
import { Flag, greeting, HOST, Id, otherRoutes, PORT, ROOT, Signup, TOKEN, User } from '../apps/shared.js';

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
app.get('/page', (_request, reply) => void reply.type('text/html; charset=UTF-8').send(renderPage()));
app.post('/form', ({ body }, reply) => void reply.redirect(`/done/${Signup.parse(body).age}`));
app.get('/login', (_request, reply) => void reply.header('set-cookie', signIn()).send());
await app.register(async (site) => {
  await site.register(helmet);
  await site.register(cookie);
  site.get('/site', ({ cookies }, reply) => {
    const user = sessions.get(cookies.SESSION)?.user;
    if (user) reply.type('text/html; charset=UTF-8').send(renderSite(user));
    else reply.code(401).send();
  });
});
await app.register(fastifyStatic, { root: `${ROOT}/public/assets`, prefix: '/assets/' });

await app.listen({ port: PORT, host: HOST });
