// An app whose requests hear from each other, on any runtime, for the checks in live-checks.ts.
import { secureHeaders } from 'hono/secure-headers';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Component,
  createApp,
  GetMapping,
  inject,
  PostMapping,
  PreDestroy,
  ResponseStatusException,
  RestController,
  requestParam,
  Scope,
  Service,
  SseEmitter,
  WebRequest,
  WebResponse,
  webSocket,
} from 'hono-webmvc';
import { remote } from 'hono-webmvc/remoting';
import * as z from 'zod';

/** What has happened to each request that carried a `note` parameter. */
const notes = new Map();
const note = (name, event) => notes.set(name, [...(notes.get(name) ?? []), event]);

@Component()
@Scope('request')
class Note {
  readonly #name = inject(WebRequest).getParameter('note');

  add(event) {
    note(this.#name, event);
  }

  @PreDestroy()
  close() {
    this.add('closed');
  }
}

@Service()
export class Topics {
  readonly #listeners = new Set<{ topic; listener }>();

  subscribe(topic, listener) {
    const entry = { topic, listener };
    this.#listeners.add(entry);
    return () => this.#listeners.delete(entry);
  }

  count(topic) {
    return [...this.#listeners].filter((entry) => entry.topic === topic).length;
  }

  async publish(topic, text) {
    return Promise.all([...this.#listeners].flatMap((entry) => (entry.topic === topic ? [entry.listener(text)] : [])));
  }

  describe(date, years) {
    return { year: date.getUTCFullYear() + years, secret: 1 };
  }

  async *breakAfter(count) {
    for (let index = 0; index < count; index++) yield index;
    throw new ResponseStatusException(410, 'No more');
  }

  follow(topic) {
    let unsubscribe: () => void;
    return new ReadableStream({
      start: (controller) => {
        unsubscribe = this.subscribe(topic, (text) => controller.enqueue({ text }));
      },
      cancel: () => void unsubscribe(),
    });
  }

  async *watch(topic, signal?: AbortSignal) {
    const waiting = [];
    let wake: () => void;
    const unsubscribe = this.subscribe(topic, (text) => {
      waiting.push(text);
      wake?.();
    });
    signal?.addEventListener('abort', () => wake?.());
    try {
      while (!signal?.aborted) {
        if (waiting.length > 0) yield { text: waiting.shift() };
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      unsubscribe();
    }
  }
}

const RemoteTopics = remote('/remote', Topics, {
  count: [z.string()],
  describe: { args: [z.date(), z.int().default(1)], returns: z.object({ year: z.int() }) },
  watch: [z.string()],
  follow: [z.string()],
  breakAfter: [z.int()],
});

const topic = requestParam('topic');

@RestController()
class LiveController {
  readonly #topics = inject(Topics);

  @GetMapping('/notes', requestParam('of'))
  notes(name) {
    return notes.get(name) ?? [];
  }

  @GetMapping('/listeners', topic)
  listeners(name) {
    return this.#topics.count(name);
  }

  @PostMapping('/publish', topic, requestParam('text'), requestParam('times', z.int().default(1)))
  async publish(name, text, times) {
    return (await Promise.all(Array.from({ length: times }, () => this.#topics.publish(name, text)))).at(-1);
  }

  @PostMapping('/announce', topic, requestParam('text'))
  announce(name, text) {
    this.#topics.publish(name, text);
  }

  @GetMapping('/emitter', topic, Note)
  emitter(name) {
    const emitter = new SseEmitter();
    return emitter.onCompletion(this.#topics.subscribe(name, (text) => emitter.send({ text })));
  }

  @GetMapping({ path: '/events', produces: 'text/event-stream' }, topic, WebRequest, Note)
  events(name, request) {
    return this.#topics.watch(name, request.signal);
  }

  @GetMapping({ path: '/lines', produces: 'application/x-ndjson' }, topic, Note)
  lines(name) {
    return this.#topics.watch(name);
  }

  @GetMapping('/socket', topic, Note, WebResponse)
  socket(name, note, response) {
    response.addCookie('first', '1').addCookie('second', '2');
    let unsubscribe: () => void;
    return webSocket({
      onOpen: (_, socket) => {
        unsubscribe = this.#topics.subscribe(name, (text) => socket.send(text));
        socket.send(`open ${socket.protocol}`.trim());
      },
      onMessage: async ({ data }, socket) => {
        if (data === 'fail') throw new Error('Sample failure of a listener');
        if (data === 'close') return socket.close(4000, 'As asked');
        if (data === 'close the app') return void app.close();
        if (data === 'flood') return flood(socket);
        if (String(data).startsWith('all ')) return void this.#topics.publish(name, data);
        socket.send(data as string);
      },
      onClose: ({ code }) => {
        unsubscribe();
        note.add(`left ${code}`);
      },
    });
  }
}

/** Sends 100 MB, unless the socket closes first. */
async function flood(socket) {
  for (let count = 0; count < 100 && socket.readyState === 1; count++) {
    socket.send(new Uint8Array(1024 * 1024));
    await new Promise((resolve) => setTimeout(resolve, 1));
  }
}

class LiveInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  override onStartup(servletContext) {
    super.onStartup(servletContext);
    servletContext.addGuard('guard', { check: (request) => request.getParameter('refuse') !== 'guard' });
  }
  getServletConfig = () => [LiveController, Note, Topics, RemoteTopics];
  getServletMappings = () => ['/'];
  getServletFilters = () => [
    secureHeaders(),
    async (c, next) => {
      await next();
      c.header('x-filter', 'passed');
      if (c.req.query('refuse') === 'late') c.res = new Response('Refused after all', { status: 409 });
    },
  ];
}

const app = createApp(LiveInitializer, { limits: { maxBodySize: 1000 } });
export default app;
