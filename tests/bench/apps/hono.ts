import { Hono } from 'hono';
import { getCookie } from 'hono/cookie';
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import { validator } from 'hono/validator';
import { renderPage, renderSite, sessions, signIn } from './eta.js';
import { Flag, greeting, Id, otherRoutes, Signup, TOKEN, User } from './shared.js';

const validate = (target, schema) =>
  validator(target, (value, c) => {
    const parsed = schema.safeParse(value);
    return parsed.success ? parsed.data : c.text('Bad Request', 400);
  });

export const app = new Hono<{ Variables: { user: string; tenant: string } }>();
app.use('/api/*', async (c, next) => {
  if (c.req.header('authorization') !== TOKEN) return c.body(null, 401);
  c.set('user', 'bench');
  await next();
});
app.use('/api/*', async (c, next) => {
  c.set('tenant', c.req.header('x-tenant') ?? 'main');
  await next();
});
for (const path of otherRoutes(':id')) app.get(path, (c) => c.json(greeting()));
app.get('/json', (c) => c.json(greeting()));
app.get('/api/users/:id', (c) => {
  const [id, active] = [Id.safeParse(c.req.param('id')), Flag.safeParse(c.req.query('active'))];
  if (!id.success || !active.success) return c.text('Bad Request', 400);
  return c.json({ id: id.data, active: active.data, tenant: c.get('tenant') });
});
app.post('/api/users', validate('json', User), (c) => c.json({ id: 7, ...c.req.valid('json') }));
app.get('/page', (c) => c.html(renderPage()));
app.post('/form', validate('form', Signup), (c) => c.redirect(`/done/${c.req.valid('form').age}`));
app.get('/login', (c) => c.body(null, 200, { 'set-cookie': signIn() }));
app.get('/site', secureHeaders(), csrf(), (c) => {
  const user = sessions.get(getCookie(c, 'SESSION'))?.user;
  return user ? c.html(renderSite(user)) : c.body(null, 401);
});
