import type { JavaClass } from '../java/classes.js';
import type { Code } from '../output/code.js';
import type { Translation } from '../translation.js';
import type { Beans } from './beans.js';
import type { ConfigClass } from './config-class.js';
import type { SpringContext } from './context.js';

/** A `@ComponentScan` of the modules that stand for Java's packages. */
export interface Scan {
  readonly modules: readonly string[];
  readonly notes: Code;
  readonly include: readonly string[] | undefined;
  readonly exclude: readonly string[];
  /** For one of the root context: whether a dispatcher scans its controllers in its stead. */
  isAdopted?: boolean;
}

/** One context on its way to becoming a configuration class. */
export interface Scope {
  readonly translation: Translation;
  readonly context: SpringContext;
  readonly beans: Beans;
  readonly config: ConfigClass;
  readonly scans: Scan[];
  /** With the advice. */
  readonly controllers: Set<JavaClass>;
}
