import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { parse } from 'node:querystring';
import { renderPage, renderSite, sessions, signIn } from '../apps/eta.js';
import { Flag, greeting, HOST, Id, otherRoutes, PORT, ROOT, Signup, TOKEN, User } from '../apps/shared.js';

function send(response, status, type, text, headers = undefined) {
  response.writeHead(status, { ...headers, 'content-type': type, 'content-length': Buffer.byteLength(text) }).end(text);
}

const json = (response, value) => send(response, 200, 'application/json', JSON.stringify(value));

function withBody(request, response, use) {
  const chunks = [];
  request.on('data', (chunk) => chunks.push(chunk));
  request.on('end', () => refusingBadInput(response, () => use(Buffer.concat(chunks).toString())));
}

function refusingBadInput(response, work) {
  try {
    work();
  } catch {
    send(response, 400, 'text/plain', 'Bad Request');
  }
}

const routes = new Map(
  otherRoutes('*').map((path) => [`GET ${path}`, (_request, response) => json(response, greeting())]),
);
routes.set('GET /json', (_request, response) => json(response, greeting()));
routes.set('GET /api/users/*', (request, response, id, query) =>
  refusingBadInput(response, () =>
    json(response, { id: Id.parse(id), active: Flag.parse(parse(query).active), tenant: request.tenant }),
  ),
);
routes.set('POST /api/users', (request, response) =>
  withBody(request, response, (text) => json(response, { id: 7, ...User.parse(JSON.parse(text)) })),
);
routes.set('GET /page', (_request, response) => send(response, 200, 'text/html; charset=UTF-8', renderPage()));
routes.set('POST /form', (request, response) =>
  withBody(request, response, (text) =>
    response.writeHead(302, { location: `/done/${Signup.parse(parse(text)).age}`, 'content-length': 0 }).end(),
  ),
);
routes.set('GET /login', (_request, response) => response.writeHead(200, { 'set-cookie': signIn() }).end());

/** Those of Hono's secureHeaders(). */
const SECURE_HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'origin-agent-cluster': '?1',
  'referrer-policy': 'no-referrer',
  'strict-transport-security': 'max-age=15552000; includeSubDomains',
  'x-content-type-options': 'nosniff',
  'x-dns-prefetch-control': 'off',
  'x-download-options': 'noopen',
  'x-frame-options': 'SAMEORIGIN',
  'x-permitted-cross-domain-policies': 'none',
  'x-xss-protection': '0',
};
routes.set('GET /site', (request, response) => {
  const user = sessions.get(/SESSION=([^;]*)/.exec(request.headers.cookie ?? '')?.[1])?.user;
  if (user) send(response, 200, 'text/html; charset=UTF-8', renderSite(user), SECURE_HEADERS);
  else response.writeHead(401).end();
});
const sheet = readFileSync(`${ROOT}/public/assets/site.css`);
routes.set('GET /assets/site.css', (_request, response) => send(response, 200, 'text/css; charset=utf-8', sheet));

createServer((request, response) => {
  const question = request.url.indexOf('?');
  const path = question < 0 ? request.url : request.url.slice(0, question);
  if (path.startsWith('/api/')) {
    if (request.headers.authorization !== TOKEN) return void response.writeHead(401).end();
    request.user = 'bench';
    request.tenant = request.headers['x-tenant'] ?? 'main';
  }
  const last = path.lastIndexOf('/') + 1;
  const handle = routes.get(`${request.method} ${path}`) ?? routes.get(`${request.method} ${path.slice(0, last)}*`);
  if (handle) handle(request, response, path.slice(last), request.url.slice(path.length + 1));
  else response.writeHead(404).end();
}).listen(PORT, HOST);
