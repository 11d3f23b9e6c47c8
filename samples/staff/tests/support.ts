import type { AppOptions } from 'hono-webmvc';
import { PasswordEncoder, ScryptPasswordEncoder } from 'hono-webmvc/security';
import { MockMvc } from 'hono-webmvc/testing';
import { createStaffApp } from '../app.js';
import { DEMO_LOGIN } from '../domain/account.js';

// Hashing is slow on purpose, and these tests sign in often.
const QUICK_ENCODER = new ScryptPasswordEncoder({ cost: 16, parallelization: 1 });

const NO_PASSWORDS = { ADMIN_PASSWORD: '', EDITOR_PASSWORD: '', VIEWER_PASSWORD: '' };

export const BROWSER = { accept: 'text/html' };

export const ZOE = {
  name: 'Zoe Sample',
  title: 'Recruiter',
  department: 'support',
  email: 'zoe@example.com',
  startDate: '2024-02-29',
};

/** An app with a database of its own, and a client that is not signed in. */
export function visit({ env, overrides = [], ...options }: AppOptions = {}) {
  const logged: unknown[] = [];
  const app = createStaffApp({
    env: { DATABASE_FILE: ':memory:', DATABASE_URL: '', REDIS_URL: '', ...NO_PASSWORDS, ...env },
    logger: { info() {}, warn() {}, error: (error) => logged.push(error) },
    overrides: [[PasswordEncoder, QUICK_ENCODER], ...overrides],
    ...options,
  });
  return { app, logged, mvc: new MockMvc(app) };
}

export async function signedIn(options: AppOptions = {}) {
  const client = visit(options);
  await client.mvc.post(`${options.contextPath ?? ''}/login`, { form: DEMO_LOGIN });
  return client;
}
