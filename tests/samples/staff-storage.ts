import { runAs } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { DEMO_LOGIN } from '../../samples/staff/domain/account.js';
import { EmployeeService } from '../../samples/staff/services/index.js';
import { signedIn, visit, ZOE } from '../../samples/staff/tests/support.js';

export const PNG = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a, 0, 255);

export async function opens(app, username: string, password: string) {
  return (await new MockMvc(app).post('/login', { form: { username, password } })).redirectedUrl === '/';
}

/**
 * What the staff sample does alike on each of its databases.
 * @param newDatabase gives the settings for an empty one
 */
export function storageContract(name: string, newDatabase) {
  const test = suite(`staff on ${name}`);

  const rule = (title: string, body) =>
    test(title, async () => {
      const env = await newDatabase();
      const { app, mvc, logged } = await signedIn({ env });
      const apps = [app];
      const another = (settings = {}) => apps[apps.push(visit({ env: { ...env, ...settings } }).app) - 1];
      await body({ app, mvc, another }).finally(() => Promise.all(apps.map((each) => each.close())));
      assert.equal(logged, []);
    });

  rule('a search sorts alike, ignores case and accents, and has no wildcards', async ({ mvc }) => {
    const namesFor = async (query) => (await mvc.get('/api/employees', { query })).json().items.map(({ name }) => name);
    assert.equal(await namesFor({ size: 3, page: 2 }), ['Dev Testcase', 'Elif Demo', 'Émile Exemple']);
    assert.equal(await namesFor({ size: 3, page: 8 }), ['王五']);
    assert.equal(await namesFor({ q: 'EMILE', department: 'design' }), ['Émile Exemple']);
    for (const q of ['%', 'a_a', '!', '\\', "'", 'a\0a']) assert.equal(await namesFor({ q }), [], q);
  });

  rule('a photo is added, replaced, and deleted with its employee', async ({ mvc }) => {
    await mvc.post('/admin/employees', { form: ZOE, files: { photo: new File([PNG, 'old'], 'a\0.png') } });
    await mvc.post('/admin/employees/23', { form: { ...ZOE, _method: 'PUT' }, files: { photo: new File([PNG], 'b') } });
    assert.equal((await mvc.get('/api/employees/23')).json(), { ...ZOE, id: 23, hasPhoto: true });
    assert.equal((await mvc.get('/employees/23/photo')).bytes, PNG);
    await mvc.delete('/api/employees/23');
    assert.is((await mvc.get('/employees/23/photo')).status, 404);
  });

  rule('if the photo cannot be saved, its employee is not, while parallel saves are', async ({ app }) => {
    const employees = app.getBean(EmployeeService);
    const save = (id, index) => {
      const photo = { name: index % 2 ? null : 'a.png', type: 'image/png', bytes: PNG };
      const details = { ...ZOE, name: `Zoe ${index}`, email: `zoe${index}@example.com` };
      return runAs({ name: 'test', roles: ['EDITOR'] }, () => employees.save(id, details, photo));
    };
    await Promise.allSettled([undefined, undefined, 1, 2, undefined, undefined].map(save));
    const { items } = await employees.search({ q: 'zoe', page: 1, size: 9 });
    assert.equal(
      items.map(({ name, hasPhoto }) => `${name} ${hasPhoto}`),
      ['Zoe 0 true', 'Zoe 2 true', 'Zoe 4 true'],
    );
    assert.is((await employees.get(2)).name, 'Ben Example');
  });

  rule('of parallel requests for one address, in any case, one wins', async ({ mvc }) => {
    const emails = ['zoe@example.com', 'ZOE@example.com', 'Zoe@Example.com'];
    const answers = await Promise.all(emails.map((email) => mvc.post('/api/employees', { json: { ...ZOE, email } })));
    assert.equal(answers.map(({ status }) => status).sort(), [201, 409, 409]);
  });

  rule('what no column could hold is no server error', async ({ mvc }) => {
    const path = `/api/employees/${Number.MAX_SAFE_INTEGER}`;
    assert.equal([(await mvc.get(path)).status, (await mvc.put(path, { json: ZOE })).status], [404, 404]);
    assert.is((await mvc.post('/api/employees', { json: { ...ZOE, name: 'a\0b' } })).status, 400);
  });

  rule('ADMIN_PASSWORD ends all demo logins for good, and other accounts get their own', async ({ app, another }) => {
    const password = 'a password for this test';
    const demoLogins = () =>
      Promise.all(['admin', 'editor', 'viewer'].map((name) => opens(app, name, DEMO_LOGIN.password)));
    assert.equal(await demoLogins(), [true, true, true]);
    await another({ ADMIN_PASSWORD: password, VIEWER_PASSWORD: password }).start();
    await another().start();
    assert.equal(await demoLogins(), [false, false, false]);
    assert.equal([await opens(app, 'admin', password), await opens(app, 'viewer', password)], [true, true]);
  });

  return test;
}
