import { serve } from '@hono/node-server';
import { Hono } from 'hono';
import { validator } from 'hono/validator';
import { eta } from './eta.js';
import { Flag, greeting, HOST, Id, otherRoutes, PORT, rows, Signup, TOKEN, User } from './shared.js';

const validate = (target, schema) =>
  validator(target, (value, c) => {
    const parsed = schema.safeParse(value);
    return parsed.success ? parsed.data : c.text('Bad Request', 400);
  });

const app = new Hono<{ Variables: { user: string; tenant: string } }>();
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
app.get('/page', (c) => c.html(eta.render('page', { title: 'Rows', rows })));
app.post('/form', validate('form', Signup), (c) => c.redirect(`/done/${c.req.valid('form').age}`));

serve({ fetch: app.fetch, port: PORT, hostname: HOST });
