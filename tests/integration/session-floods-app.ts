import {
  Controller,
  GetMapping,
  HttpSession,
  PostMapping,
  RedirectAttributes,
  ResponseBody,
  requestBody,
} from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import * as z from 'zod';
import { appOf } from '../support/app.js';

@Controller()
class Notes {
  @PostMapping('/flash', requestBody(z.string()), RedirectAttributes)
  flash(text, redirect) {
    redirect.addFlashAttribute('text', text);
    return 'redirect:/elsewhere';
  }

  /** The slices are small, but each points into the whole body. */
  @PostMapping('/note', requestBody(z.string()), HttpSession)
  keep(text, session) {
    session.setAttribute('note', text.slice(0, 100));
    session.setAttribute(text.slice(0, 50), true);
    return 'redirect:/note';
  }

  @GetMapping('/note', HttpSession)
  @ResponseBody()
  read(session) {
    return session.getAttribute('note');
  }
}

await serve(appOf({ web: [Notes], logger: console }), { port: 0, hostname: '127.0.0.1' });
