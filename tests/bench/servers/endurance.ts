// The server for the benchmarks of large bodies, long runs and shutdown.
import { createHash } from 'node:crypto';
import { openAsBlob } from 'node:fs';
import { join, relative } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { secureHeaders } from 'hono/secure-headers';
import * as mvc from 'hono-webmvc';
import { serve, transferTo } from 'hono-webmvc/node';
import * as z from 'zod';
import { greeting, HOST, PORT, ROOT, rows, Signup, User } from '../apps/shared.js';

const SCRATCH = process.env.TMPDIR;
const counts = { opened: 0, closed: 0, accepted: 0 };

@mvc.Component()
@mvc.Scope('request')
class Unit {
  readonly number = ++counts.opened;

  @mvc.PreDestroy()
  close() {
    counts.closed++;
  }
}

const LongForm = z.object({ items: z.array(z.object({ name: z.string().min(1), count: z.int() })) });

@mvc.RestController()
class BodyController {
  @mvc.PostMapping('/upload', mvc.requestParam('file', z.file()))
  async upload(file) {
    await transferTo(file, join(SCRATCH, 'files/saved.bin'));
    const hash = createHash('sha256');
    for await (const chunk of file.stream()) hash.update(chunk);
    return { size: file.size, sha256: hash.digest('hex') };
  }

  @mvc.GetMapping('/download')
  async download() {
    return mvc.ResponseEntity.attachment(await openAsBlob(join(SCRATCH, 'files/saved.bin')), 'saved.bin');
  }

  @mvc.PostMapping('/long-form', mvc.bindingResult('form', LongForm))
  longForm({ partial, fieldErrors }) {
    return { items: partial.items.length, errors: fieldErrors.length };
  }

  @mvc.GetMapping('/json', Unit) json() {
    return greeting();
  }

  @mvc.PostMapping('/users', mvc.requestBody(User)) create(user) {
    return user;
  }

  @mvc.GetMapping('/fail', Unit) fail() {
    throw new Error('On purpose');
  }

  @mvc.GetMapping('/events', Unit)
  events() {
    const emitter = new mvc.SseEmitter();
    emitter.send('first');
    return emitter;
  }

  @mvc.GetMapping('/slow')
  async slow() {
    counts.accepted++;
    await sleep(20);
    return 'done';
  }

  @mvc.GetMapping('/state')
  state() {
    globalThis.gc();
    return { ...counts, ...process.memoryUsage() };
  }

  @mvc.PreDestroy()
  report() {
    console.log(`accepted ${counts.accepted}`);
  }
}

@mvc.Controller()
class PageController {
  @mvc.GetMapping('/page') page() {
    return new mvc.ModelAndView('page', { title: 'Rows', rows });
  }

  @mvc.PostMapping('/form', mvc.modelAttribute('signup', Signup), mvc.RedirectAttributes)
  form({ name }, redirect) {
    redirect.addFlashAttribute('notice', `Welcome, ${name}`);
    return 'redirect:/page';
  }
}

@mvc.Configuration()
@mvc.EnableWebMvc()
class WebConfig {
  addResourceHandlers(registry) {
    registry.addResourceHandler('/files/**').addResourceLocations(relative(ROOT, join(SCRATCH, 'files')));
  }
}

class Initializer extends mvc.AbstractAnnotationConfigDispatcherServletInitializer {
  getServletConfig = () => [WebConfig, Unit, BodyController, PageController];
  getServletMappings = () => ['/'];
  getServletFilters = () => [secureHeaders(), new mvc.HiddenHttpMethodFilter()];
}

const limits = {
  maxFileSize: Infinity,
  maxRequestSize: Infinity,
  maxParameters: Infinity,
  maxBodySize: 64 * 1024 * 1024,
};
const logger = { info() {}, warn: console.warn, error() {} };
await serve(mvc.createApp(Initializer, { root: ROOT, limits, logger }), { port: PORT, hostname: HOST });
