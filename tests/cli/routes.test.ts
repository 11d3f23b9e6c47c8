import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { webmvc } from '../support/command.js';
import { outputOf, shopProject } from './project.js';

const project = shopProject();

test('each servlet is listed with its mappings and filters, and each route with its handler and interceptors', () => {
  assert.fixture(
    outputOf(webmvc(['routes', 'app.ts'], project)),
    `Context path: /shop

Servlet "pages", mapped to /
  Filters: everywhere
  METHOD  PATH        HANDLER              INTERCEPTORS
  GET     /           the view home
  GET     /assets/**  the files in assets
  GET     /**         the files in public

Servlet "api", mapped to /api/*
  Filters: everywhere, items (some paths), audit
  METHOD  PATH                                      HANDLER       INTERCEPTORS
  any     /beta [headers x-beta]                    Items.beta    interceptor#1
  POST    /items [consumes application/json]        Items.create  interceptor#1, Login
  GET     /items/{id}                               Items.show    interceptor#1, Login (some paths)
  GET     /report [params year; produces text/csv]  Items.report  interceptor#1

Servlet "health", mapped to /health
  Filters: everywhere
  Not a dispatcher: it answers by itself
`,
  );
});

test('--json gives the same as data', () => {
  const { contextPath, servlets } = JSON.parse(outputOf(webmvc(['routes', 'app.js', '--json'], project)));
  assert.is(contextPath, '/shop');
  assert.equal(servlets[1].routes[2], {
    methods: ['GET'],
    path: '/items/{id}',
    conditions: '',
    handler: 'Items.show',
    interceptors: [
      { name: 'interceptor#1', always: true },
      { name: 'Login', always: false },
    ],
  });
  assert.equal(servlets[2], {
    name: 'health',
    mappings: ['/health'],
    filters: [{ name: 'everywhere', always: true }],
    routes: null,
  });
});

test.run();
