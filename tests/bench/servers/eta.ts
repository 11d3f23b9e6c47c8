import { join } from 'node:path';
import { Eta } from 'eta';
import { ROOT } from './shared.js';

export const eta = new Eta({ views: join(ROOT, 'views'), cache: true });
