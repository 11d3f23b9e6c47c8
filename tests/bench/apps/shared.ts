// What every server has in common: the same schemas, template and data.
import * as z from 'zod';

export const SETTINGS = globalThis.process?.env ?? {};
export const PORT = Number(SETTINGS.PORT);
export const HOST = '127.0.0.1';
export const OTHER_ROUTES = Number(SETTINGS.ROUTES ?? 200);
/** The folder with views/, messages/ and public/. */
export const ROOT = SETTINGS.BENCH_ROOT;

export const Id = z.coerce.number().int();
export const Flag = z.stringbool();
export const User = z.object({ name: z.string().min(1).max(80), email: z.email(), age: z.number().int().min(0) });
export const Signup = z.object({
  name: z.string().min(1).max(80),
  email: z.email(),
  age: z.coerce.number().int().min(0),
});

export const TOKEN = 'Bearer bench';
export const greeting = () => ({ message: 'Hello, world', version: 1 });
export const rows = Array.from({ length: 12 }, (_, index) => ({
  id: index + 1,
  text: `Row ${index + 1}: <b>"Fish" & 'chips'</b>`,
}));

/** Half of the other routes are literal, and half have a variable. */
export function otherRoutes(variable: string) {
  return Array.from(
    { length: OTHER_ROUTES },
    (_, index) => `/area${Math.floor(index / 10)}/thing${index % 10}${index % 2 ? `/${variable}` : ''}`,
  );
}

export const visitor = () => ({ id: 7, name: 'Sample Person' });
