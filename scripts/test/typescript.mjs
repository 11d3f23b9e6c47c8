// `node --import ./scripts/test/typescript.mjs file.ts` runs TypeScript as the tests do.
import { register } from 'node:module';

register('./typescript-hooks.mjs', import.meta.url);
