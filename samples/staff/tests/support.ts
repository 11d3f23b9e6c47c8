import type { AppOptions } from 'hono-webmvc';
import { MockMvc } from 'hono-webmvc/testing';
import { createStaffApp } from '../app.js';
import { DEMO_LOGIN } from '../services/login-service.js';
import { COST } from '../services/passwords.js';

// Hashing is slow on purpose, and these tests sign in often.
COST.N = 16;

export const ZOE = {
  name: 'Zoe Sample',
  title: 'Recruiter',
  department: 'support',
  email: 'zoe@example.com',
  startDate: '2024-02-29',
};

/** An app with a database of its own, and a client that is not signed in. */
export function visit({ env, ...options }: AppOptions = {}) {
  const logged: unknown[] = [];
  const app = createStaffApp({
    env: { DATABASE_FILE: ':memory:', DATABASE_URL: '', REDIS_URL: '', ADMIN_PASSWORD: '', ...env },
    logger: { info() {}, warn() {}, error: (error) => logged.push(error) },
    ...options,
  });
  return { app, logged, mvc: new MockMvc(app) };
}

export async function signedIn(options: AppOptions = {}) {
  const client = visit(options);
  await client.mvc.post(`${options.contextPath ?? ''}/login`, { form: DEMO_LOGIN });
  return client;
}
