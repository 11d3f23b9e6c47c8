import { Controller, PostMapping, ResponseBody, requestBody, WebRequest } from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import * as z from 'zod';
import { appOf } from '../support/app.js';

@Controller()
class Echo {
  @PostMapping('/echo', requestBody(z.string()), WebRequest)
  @ResponseBody()
  async echo(text, request) {
    return { text, locale: String(await request.getLocale()) };
  }
}

await serve(appOf({ web: [Echo], logger: console }), { port: 0, hostname: '127.0.0.1' });
