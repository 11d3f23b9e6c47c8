import type { Translation } from '../translation.js';
import type { Beans } from './beans.js';
import type { ConfigClass } from './config-class.js';
import type { SpringContext } from './context.js';

/** One context on its way to becoming a configuration class. */
export interface Scope {
  readonly translation: Translation;
  readonly context: SpringContext;
  readonly beans: Beans;
  readonly config: ConfigClass;
}
