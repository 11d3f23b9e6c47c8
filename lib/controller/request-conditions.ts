import { type MediaRange, rateOffer } from '../http/accept.js';
import {
  checkResponseCharset,
  concretenessOf,
  includesType,
  type MediaType,
  parametersFit,
  requireMediaType,
  tellingParameters,
} from '../http/media-type.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import type { Mapping } from './mapping-decorators.js';

/** `a`, `!a`, `a=1` or `a!=1`. */
export interface NameTest {
  readonly source: string;
  readonly name: string;
  readonly value: string | undefined;
  readonly isNegated: boolean;
}

export interface TypeTest {
  readonly type: MediaType;
  readonly isNegated: boolean;
}

function parseNameTest(source: string): NameTest {
  const [, not, name = '', unequal, value] = /^(!?)(.*?)(?:(!?)=(.*))?$/s.exec(source) ?? [];
  return { source, name, value, isNegated: Boolean(not || unequal) };
}

function parseTypeTests(sources: readonly string[], owner: string): TypeTest[] {
  return sources.map((source) => ({
    type: requireMediaType(source.replace(/^!/, ''), owner),
    isNegated: source[0] === '!',
  }));
}

function holds({ value, isNegated }: NameTest, actual: string | undefined, isPresent = actual !== undefined): boolean {
  return (value === undefined ? isPresent : actual === value) !== isNegated;
}

/** An image button sends `name.x`, and a file is no parameter; both count as present. */
function hasParameter(request: WebRequest, name: string): boolean {
  const { parameters } = request;
  return parameters.has(name) || parameters.has(`${name}.x`) || request.parts.some((part) => part.name === name);
}

function weightOf(tests: readonly NameTest[]): number {
  return tests.length * 1000 + tests.filter(({ value, isNegated }) => value !== undefined && !isNegated).length;
}

function isPlain({ params, headers, consumes, produces }: Mapping): boolean {
  return params.length + headers.length + consumes.length + produces.length === 0;
}

const NONE: readonly never[] = [];
const UNTYPED_BODY = requireMediaType('application/octet-stream');

/** All that a mapping asks of a request, apart from its path. */
export class RequestConditions {
  /** Empty for any method. */
  readonly methods: readonly string[];
  readonly params: readonly NameTest[] = NONE;
  readonly headers: readonly NameTest[] = NONE;
  readonly consumes: readonly TypeTest[] = NONE;
  readonly produces: readonly TypeTest[] = NONE;
  /** Whether the method is all that there is to test. */
  readonly isPlain: boolean;
  readonly #isBodyOptional: boolean;

  /** Methods, parameters and headers of the class add to the method's; its media types serve if the method has none. */
  constructor(outer: Mapping | undefined, own: Mapping, owner: string, isBodyOptional: boolean) {
    const both = (key: 'method' | 'params' | 'headers') =>
      outer?.[key].length ? [...new Set([...outer[key], ...own[key]])] : own[key];
    this.methods = both('method');
    this.isPlain = isPlain(own) && (!outer || isPlain(outer));
    this.#isBodyOptional = isBodyOptional;
    if (this.isPlain) return;
    const headers = both('headers').map(parseNameTest);
    const isAbout = (test: NameTest, header: string) => test.value !== undefined && test.name.toLowerCase() === header;
    const types = (key: 'consumes' | 'produces', header: string) => [
      ...(own[key].length > 0 ? own[key] : (outer?.[key] ?? [])),
      ...headers
        .filter((test) => isAbout(test, header))
        .map(({ value, isNegated }) => `${isNegated ? '!' : ''}${value}`),
    ];
    const produces = types('produces', 'accept');
    for (const type of produces) checkResponseCharset(type.replace(/^!/, ''), owner);
    this.params = both('params').map(parseNameTest);
    this.headers = headers.filter((test) => !isAbout(test, 'accept') && !isAbout(test, 'content-type'));
    this.consumes = parseTypeTests(types('consumes', 'content-type'), owner);
    this.produces = parseTypeTests(produces, owner);
  }

  /** The conditions other than the method, as text that is the same for equal ones. */
  get summary(): string {
    if (this.isPlain) return '';
    const names = (tests: readonly NameTest[]) => tests.map(({ source }) => source);
    const types = (tests: readonly TypeTest[]) =>
      tests.map(
        ({ type, isNegated }) =>
          (isNegated ? '!' : '') + [type.essence, ...tellingParameters(type).map((pair) => pair.join('='))].join(';'),
      );
    const lists = {
      params: names(this.params),
      headers: names(this.headers).map((text) => text.replace(/^[^=]*/, (name) => name.toLowerCase())),
      consumes: types(this.consumes),
      produces: types(this.produces),
    };
    return Object.entries(lists)
      .flatMap(([label, list]) => (list.length > 0 ? `${label} ${list.sort().join(', ')}` : []))
      .join('; ');
  }

  /** 2 if it names the method, 1 for a HEAD that it takes as GET, 0 if it takes any, and -1 if it does not match. */
  methodFit(method: string): number {
    const { methods } = this;
    if (methods.length === 0) return method === 'OPTIONS' ? -1 : 0;
    if (methods.includes(method)) return 2;
    return method === 'HEAD' && methods.includes('GET') ? 1 : -1;
  }

  /** Higher for more demanding conditions; -1 if they do not hold. */
  paramsFit(request: WebRequest): number {
    const isMet = this.params.every((test) =>
      holds(test, request.getParameter(test.name), hasParameter(request, test.name)),
    );
    return isMet ? weightOf(this.params) : -1;
  }

  headersFit(request: WebRequest): number {
    return this.headers.every((test) => holds(test, request.getHeader(test.name))) ? weightOf(this.headers) : -1;
  }

  consumesFit(request: WebRequest): number {
    const { body } = request.exchange;
    if (this.consumes.length === 0 || (body.contentType === undefined && this.#isBodyOptional)) return 0;
    const actual = body.contentType === undefined ? UNTYPED_BODY : body.mediaType;
    const met = this.consumes.filter(
      ({ type, isNegated }) => actual && (includesType(type, actual) && parametersFit(type, actual) >= 0) !== isNegated,
    );
    return Math.max(
      -1,
      ...met.map(({ type, isNegated }) =>
        isNegated ? 1 : concretenessOf(type) + 1 + parametersFit(type, actual ?? type),
      ),
    );
  }

  /** Higher for a type that the client wants more. As in Spring, no `produces` answers best to a client's wildcard. */
  producesFit(accepted: readonly MediaRange[]): number {
    const fitOf = (rank: number) => (rank < 0 ? 0 : 2 * (accepted.length - rank));
    if (this.produces.length === 0) return fitOf(accepted.findIndex(({ type }) => type === '*')) + 1;
    const fits = this.produces.map(({ type, isNegated }) => {
      const offer = rateOffer(type, accepted);
      if (isNegated) return accepted.some((range) => range.quality > 0 && !includesType(type, range)) ? 0 : -1;
      return offer ? fitOf(offer.rank) + parametersFit(type, accepted[offer.rank] ?? type) : -1;
    });
    return Math.max(...fits);
  }
}
