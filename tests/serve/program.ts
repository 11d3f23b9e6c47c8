// The program that the tests run. It prints what happens in it, and its argument is a scenario, as JSON.
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { Hono } from 'hono';
import {
  Component,
  GetMapping,
  PostConstruct,
  PostMapping,
  PreDestroy,
  RestController,
  requestBody,
  SseEmitter,
  WebRequest,
} from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { appOf } from '../support/app.js';

const { options, mounted, failure, catches, closesOnCommand, servers = 1 } = JSON.parse(process.argv[2]);

/** Resolves when the test writes a line to standard input. */
async function command() {
  const lines = createInterface({ input: process.stdin });
  await once(lines, 'line');
  process.stdin.destroy();
}

@Component()
class Database {
  isOpen = true;
  queries = 0;

  query() {
    if (!this.isOpen) throw new Error('The database is closed');
    return `row ${++this.queries}`;
  }

  @PreDestroy()
  async close() {
    this.isOpen = false;
    await new Promise(setImmediate);
    console.log(`database closed after ${this.queries} queries`);
  }
}

@Component()
class Mailer {
  @PostConstruct()
  connect() {
    if (failure === 'start') throw new Error('The sample mail server is down');
    if (failure !== 'start waits') return;
    process.once('SIGTERM', () => console.log('signalled'));
    console.log('connecting');
    return command();
  }

  @PreDestroy()
  close() {
    if (failure === 'close') throw new Error('The sample mail server hung up');
    if (failure === 'closing hangs') return new Promise(() => {});
  }
}

@RestController()
class Work {
  @GetMapping('/query', Database)
  async query(database) {
    await new Promise(setImmediate);
    return database.query();
  }

  @PostMapping('/echo', requestBody())
  echo(text) {
    return text;
  }

  @PostMapping('/upload')
  upload() {}

  @GetMapping('/held', Database)
  async held(database) {
    console.log('holding');
    await command();
    return database.query();
  }

  @GetMapping('/task', Database, WebRequest)
  task(database, request) {
    request.waitUntil(command().then(() => database.query()));
    return 'accepted';
  }

  @GetMapping('/events', Database)
  events(database) {
    const emitter = new SseEmitter().onCompletion(() => console.log(`events ended at ${database.query()}`));
    emitter.send('hello');
    return emitter;
  }

  @GetMapping({ path: '/answer', produces: 'text/event-stream' })
  async *answer() {
    yield 'first';
    await command();
    yield 'last';
  }

  @GetMapping('/endless')
  async *endless() {
    for (;;) yield new Uint8Array(65536);
  }
}

async function run() {
  const app = appOf({ rootConfig: [Database, Mailer], web: [Work], logger: console });
  const server = await serve(mounted ? new Hono().route('/', app) : app, options);
  if (!closesOnCommand) return;
  await command();
  await Promise.all([server.close(), server.close()]);
  console.log('server closed');
}

try {
  for (let count = 0; count < servers; count++) await run();
} catch (error) {
  if (!catches) throw error;
  console.log(`caught ${error.name} ${error.code}`);
}
