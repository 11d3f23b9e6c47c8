// A user's client of the staff API. The test generates `api.js` from the document, and compiles this against it.
import createClient from 'openapi-fetch';
import type { paths } from './api.js';

export async function visit(baseUrl: string, password: string) {
  const api = createClient<paths>({ baseUrl });
  const details = {
    name: 'Sample Person',
    title: 'Tester',
    department: 'support',
    email: 'sample@example.com',
    startDate: '2024-02-29',
  } as const;
  const anonymous = await api.POST('/api/employees', { body: details });

  const headers = { authorization: `Basic ${btoa(`admin:${password}`)}` };
  const created = await api.POST('/api/employees', { body: details, headers });
  if (!created.data) throw new Error(created.error.detail);
  const params = { path: { id: created.data.id } };

  const refused = await api.PUT('/api/employees/{id}', { params, body: { ...details, email: 'none' }, headers });
  const updated = await api.PUT('/api/employees/{id}', { params, body: { ...details, title: 'Lead' }, headers });
  const found = await api.GET('/api/employees', { params: { query: { q: 'Sample Person', department: 'support' } } });
  const deleted = await api.DELETE('/api/employees/{id}', { params, headers });
  const gone = await api.GET('/api/employees/{id}', { params });
  return {
    statuses: [anonymous.error?.status, created.response.status, deleted.response.status, gone.error?.status],
    refusedFields: refused.error?.errors?.map(({ field }) => field),
    title: updated.data?.title.toUpperCase(),
    names: found.data?.items.map(({ name }) => name),
  };
}

/** Never called: it shows that the types refuse what the API would. */
export async function mistakes(api: ReturnType<typeof createClient<paths>>) {
  // @ts-expect-error The id is a number.
  const { data } = await api.GET('/api/employees/{id}', { params: { path: { id: 'one' } } });
  // @ts-expect-error There is no such department.
  await api.GET('/api/employees', { params: { query: { department: 'magic' } } });
  // @ts-expect-error A name alone is not enough.
  await api.POST('/api/employees', { body: { name: 'Sample Person' } });
  // @ts-expect-error A response has no such member.
  return data?.salary;
}
