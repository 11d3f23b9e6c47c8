import { block, type Code } from './code.js';
import { FRAMEWORK_ERRORS, type Modules } from './modules.js';

const MODULE = 'placeholders';
const FILTER_PARAMETERS = '_request: WebRequest, _response: WebResponse, _chain: FilterChain';

function refusing(signature: string): Code {
  return block(`${signature}: Response`, ['return notPorted();']);
}

const KINDS = {
  Filter: { clause: ' implements Filter', body: refusing(`doFilter(${FILTER_PARAMETERS})`) },
  Interceptor: {
    clause: ' implements HandlerInterceptor',
    body: refusing('preHandle(_request: WebRequest, _response: WebResponse)'),
  },
  Servlet: { clause: '', body: refusing('fetch(_request: Request)') },
  Listener: {
    clause: ' implements ServletContextListener',
    body: ['contextInitialized(_servletContext: ServletContext): void {}'],
  },
  Exception: { clause: ' extends Error', body: [] },
};

const HELPERS = {
  notPorted: block('export function notPorted(): Response', [
    "return new Response('Not ported yet', { status: 501 });",
  ]),
  NotPortedError: block(
    'export class NotPortedError extends ResponseStatusException',
    block('constructor()', ["super(501, 'Not ported yet');"]),
  ),
  present: [
    '/** Where Java would throw a NullPointerException. */',
    ...block('export function present<T>(value: T | null | undefined): T', [
      "if (value === null || value === undefined) throw new TypeError('A value is missing');",
      'return value;',
    ]),
  ],
};

/** The Java classes that any error here stands for, the nearest to what a handler throws last. */
const ANY_ERROR = ['Throwable', 'ServletException', 'Exception', 'RuntimeException'];

export function simpleName(className: string): string {
  return className.replace(/^.*[.$]/s, '');
}

/** Sorts the names of Java exceptions so that, of those that become `Error`, the one to keep comes last. */
export function byGenerality(first: string, second: string): number {
  return ANY_ERROR.indexOf(simpleName(first)) - ANY_ERROR.indexOf(simpleName(second));
}

/** The classes that stand in for Java's until they are ported. */
export class Placeholders {
  readonly #modules: Modules;
  readonly #names = new Map<string, string>();

  constructor(modules: Modules) {
    this.#modules = modules;
  }

  /** Declares the class once for each `origin`, such as a Java class, and gives its name. */
  declare(kind: keyof typeof KINDS, origin: string, note: Code): string {
    const key = `${kind} ${origin}`;
    const known = this.#names.get(key);
    if (known) return known;
    const name = this.#modules.names.take(simpleName(origin), kind);
    const { clause, body } = KINDS[kind];
    this.#modules.add(MODULE, [...note, ...block(`export class ${name}${clause}`, body)], name);
    this.#names.set(key, name);
    return name;
  }

  /** A filter of its own for a security constraint. `condition` is code about `request`, for which alone it refuses. */
  declareConstraint(title: string, note: Code, condition: string | undefined): string {
    const name = this.#modules.names.take(title, 'Filter');
    const body = condition
      ? block('doFilter(request: WebRequest, _response: WebResponse, chain: FilterChain)', [
          `return ${condition} ? notPorted() : chain.doFilter();`,
        ])
      : KINDS.Filter.body;
    this.#modules.add(MODULE, [...note, ...block(`export class ${name} implements Filter`, body)], name);
    return name;
  }

  /** The error class for a Java exception: `Error`, one of the framework's, or a new one that `note` marks. */
  errorFor(className: string, note: () => Code): string {
    const name = simpleName(className);
    if (ANY_ERROR.includes(name) && /^(?:java\.lang\.|(?:javax|jakarta)\.servlet\.)?\w+$/.test(className))
      return 'Error';
    if (FRAMEWORK_ERRORS.includes(name) && /^(?:org\.springframework\..*|\w+)$/.test(className)) return name;
    return this.declare('Exception', className, note());
  }

  finish(): void {
    for (const [name, code] of Object.entries(HELPERS)) this.#modules.addIfUsed('helpers', code, name);
  }
}
