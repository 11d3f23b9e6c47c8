// An app that uses nothing of any one runtime, for the checks in portable-checks.ts.
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Component,
  createApp,
  Environment,
  ForwardedHeaderFilter,
  GetMapping,
  HiddenHttpMethodFilter,
  HttpSession,
  inject,
  PostMapping,
  PreDestroy,
  PutMapping,
  ResponseEntity,
  RestController,
  requestBody,
  requestParam,
  Scope,
  SseEmitter,
  WebRequest,
} from 'hono-webmvc';
import * as z from 'zod';

const MIB = 1024 * 1024;
const pause = () => new Promise((resolve) => setTimeout(resolve, 10));

/** What has happened to each request that carried a `note` parameter. */
const notes = new Map();

@Component()
@Scope('request')
class Note {
  readonly #name = inject(WebRequest).getParameter('note');

  add(event) {
    notes.set(this.#name, [...(notes.get(this.#name) ?? []), event]);
  }

  @PreDestroy()
  async close() {
    await pause();
    this.add('closed');
  }
}

@RestController()
class PortableController {
  @GetMapping('/notes', requestParam('of'))
  notes(name) {
    return notes.get(name) ?? [];
  }

  @GetMapping('/setting', requestParam('name'), Environment)
  setting(name, environment) {
    return { value: environment.get(name) };
  }

  @GetMapping('/visit', HttpSession)
  visit(session) {
    session.setAttribute('visits', (session.getAttribute('visits') ?? 0) + 1);
    return session.getAttribute('visits');
  }

  @GetMapping('/plain', Note)
  plain(note) {
    note.add('handled');
  }

  @GetMapping('/broken', Note)
  broken(note) {
    note.add('handled');
    throw new Error('Sample failure');
  }

  @GetMapping('/deserted', Note, requestParam('until'))
  async deserted(note, until) {
    note.add('began');
    while (!notes.has(until)) await pause();
    note.add('handled');
  }

  @GetMapping('/task', Note, WebRequest)
  task(note, request) {
    request.waitUntil(pause().then(() => note.add('task done')));
  }

  @PostMapping('/file', requestParam('file', z.file()))
  file(file) {
    return ResponseEntity.attachment(file);
  }

  @PostMapping('/text', requestBody())
  text(text) {
    return text;
  }

  @PutMapping('/guarded/form', requestParam('name'), WebRequest)
  form(name, request) {
    return `${name} at ${request.url}`;
  }

  @GetMapping('/download', requestParam('mebibytes', z.int()), Note)
  async *download(count, note) {
    for (let index = 0; index < count; index++) yield new Uint8Array(MIB).fill(index);
    note.add('sent');
  }

  @GetMapping('/broken-download', Note)
  async *brokenDownload() {
    yield 'some';
    await pause();
    throw new Error('Sample failure of a stream');
  }

  @GetMapping('/events', Note, requestParam('count', z.int().optional()))
  events(note, count) {
    const emitter = new SseEmitter();
    let id = 0;
    const timer = setInterval(() => (++id > count ? emitter.complete() : emitter.send({ id, data: '你好' })), 10);
    return emitter.onCompletion(() => {
      clearInterval(timer);
      note.add('ended');
    });
  }
}

class PortableInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  override onStartup(servletContext) {
    super.onStartup(servletContext);
    const filters = [new ForwardedHeaderFilter(), new HiddenHttpMethodFilter(), csrf(), secureHeaders()];
    for (const [index, filter] of filters.entries())
      servletContext.addFilter(`guard ${index}`, filter).addMappingForUrlPatterns('/guarded/*');
  }
  getServletConfig = () => [PortableController, Note];
  getServletMappings = () => ['/'];
}

export default createApp(PortableInitializer, { limits: { maxBodySize: 1000, maxFileSize: 40 * MIB } });
