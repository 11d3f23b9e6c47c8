import { MockMvc } from 'hono-webmvc/testing';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../../samples/staff/domain/account.js';
import { visit } from '../../samples/staff/tests/support.js';
import { eventually } from '../support/waiting.js';
import { startRedis } from './redis-server.js';

test('with REDIS_URL, two staff apps share a login, and it outlasts a restart of Redis', async () => {
  const redis = await startRedis();
  const [first, second] = [1, 2].map(() => visit({ env: { REDIS_URL: redis.url } }));
  try {
    const { headers } = await first.mvc.post('/login', { form: DEMO_LOGIN });
    const mvc = new MockMvc(second.app, { headers: { cookie: headers.get('set-cookie').split(';')[0] } });
    const openForm = () => mvc.get('/admin/employees/new');
    assert.is((await openForm()).status, 200);
    await redis.stop();
    const refused = await openForm();
    assert.equal([refused.status, refused.viewName], [503, 'error']);
    await redis.start();
    await eventually(async () => (await openForm()).status === 200);
  } finally {
    await Promise.all([first.app.close(), second.app.close()]);
    await redis.stop();
  }
});

test.run();
