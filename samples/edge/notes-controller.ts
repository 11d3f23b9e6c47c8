import {
  type BindingResult,
  bindingResult,
  Controller,
  Environment,
  GetMapping,
  HttpSession,
  inject,
  ModelAttribute,
  PostMapping,
} from 'hono-webmvc';
import * as z from 'zod/mini';
import { Visit } from './visit.js';

declare module 'hono-webmvc' {
  interface Views {
    notes: { visit: Visit };
  }
}

/** A cookie holds 4 KB, so notes are short and few. */
const Note = z.object({
  text: z.string().check(z.trim(), z.minLength(1, 'Write something first.'), z.maxLength(40, 'Up to 40 characters.')),
});
const MaxNotes = z._default(z.int().check(z.gte(1), z.lte(8)), 3);

@Controller()
export class NotesController {
  readonly #maxNotes = inject(Environment).get('MAX_NOTES', MaxNotes);

  /** A singleton cannot inject a request-scoped bean, but its methods can take one. */
  @ModelAttribute('visit', Visit)
  visit(visit: Visit): Visit {
    return visit;
  }

  @GetMapping('/')
  show(): string {
    return 'notes';
  }

  @PostMapping('/', bindingResult('note', Note), HttpSession)
  add(form: BindingResult<z.output<typeof Note>>, session: HttpSession): string {
    const notes = session.getAttribute<string[]>('notes') ?? [];
    if (notes.length >= this.#maxNotes) form.rejectValue('text', 'full', `There is room for ${this.#maxNotes} notes.`);
    if (form.hasErrors) return 'notes';
    session.setAttribute('notes', [...notes, form.value.text]);
    return 'redirect:/';
  }

  @PostMapping('/clear', HttpSession)
  clear(session: HttpSession): string {
    session.invalidate();
    return 'redirect:/';
  }
}
