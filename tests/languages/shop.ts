import {
  bindingResult,
  Controller,
  GetMapping,
  modelAttribute,
  PostMapping,
  ResponseBody,
  requestBody,
  requestParam,
  WebRequest,
} from 'hono-webmvc';
import * as z from 'zod';

const Order = z.object({
  name: z.string().min(3).optional(),
  note: z.string().max(2, 'note.long').optional(),
  code: z.string().length(2, 'Two letters').optional(),
  email: z.email().optional(),
  count: z.int().min(1),
});

@Controller()
export class ShopController {
  @GetMapping('/cart')
  cart() {
    return { count: 1234, day: new Date('2024-02-29') };
  }

  @GetMapping('/title', WebRequest)
  @ResponseBody()
  title(request) {
    return request.getMessage('items', { count: 1 });
  }

  @PostMapping('/form', bindingResult('order', Order))
  form(form) {
    if (!form.hasErrors) form.rejectValue('count', 'soldOut');
  }

  @PostMapping('/strict', modelAttribute('order', Order))
  strict() {}

  @PostMapping('/json', requestBody(Order))
  json() {}

  @PostMapping('/param', requestParam('count', z.int()))
  param() {}
}

export const SHOP_FILES = {
  'views/cart.eta': `<%= t('items', it) %>, <%= t('since', [it.day]) %>`,
  'views/form.eta': `<%= field('order.count').errors %>`,
  'messages/en.json': JSON.stringify({
    items: '{count, plural, one {# item} other {# items}}',
    since: 'since {0, date, long}',
  }),
  'messages/messages_de.properties': `
items={count, plural, one {ein Stück} other {# Stück}}
since=seit {0, date, long}
required={field} fehlt
typeMismatch=„{value}“ passt nicht
too_small=Mindestens {minimum}
too_small.string=Mindestens {minimum, plural, one {ein Zeichen} other {# Zeichen}}
too_small.order.count=Bitte {minimum} oder mehr bestellen
invalid_format.email=Keine Adresse
note.long=Zu lang
soldOut=Ausverkauft
`,
};
