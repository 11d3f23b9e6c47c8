import type { WebResponse } from '../exchange/web-response.js';
import { ResponseStatusException } from '../http/errors.js';
import { splitList } from '../http/headers.js';
import { isToken } from '../http/media-type.js';
import type { CorsVerdict, WebRequest } from '../servlet/servlet-api.js';
import { attempt, ignore } from '../support/awaitable.js';
import { allowsAnyOrigin, type CorsMapping, type CorsRule, joinRules, namesOrigin, trustsOrigin } from './cors-rule.js';

const USUAL_METHODS = ['GET', 'HEAD', 'POST'];
const USUAL_MAX_AGE = 1800;

export function corsRefusal(reason: string): ResponseStatusException {
  return new ResponseStatusException(403, `The cross-origin request is refused: ${reason}`);
}

/** Under `Referrer-Policy: no-referrer` a page's own forms have the origin `null`, but the browser says whose they are. */
export function foreignOrigin(request: WebRequest): string | undefined {
  const origin = request.getHeader('origin');
  if (origin === undefined || request.getHeader('sec-fetch-site') === 'same-origin') return undefined;
  return origin === request.exchange.origin ? undefined : origin;
}

export function isPreflight(request: WebRequest): boolean {
  const isAsking = request.method === 'OPTIONS' && request.getHeader('access-control-request-method') !== undefined;
  return isAsking && request.dispatcherType === 'REQUEST' && request.getHeader('origin') !== undefined;
}

/** For a preflight, the method that it asks about. */
function methodInQuestion(request: WebRequest): string {
  return (isPreflight(request) && request.getHeader('access-control-request-method')) || request.method;
}

function allowedOrigin(rule: CorsRule, origin: string): string {
  if (allowsAnyOrigin(rule) && !rule.allowsCredentials) return '*';
  if (origin !== '*' && namesOrigin(rule, origin)) return origin;
  throw corsRefusal('its origin is not allowed');
}

function allowedMethods({ methods = USUAL_METHODS }: CorsRule, method: string): readonly string[] {
  if (methods.includes(method)) return methods;
  if (methods.includes('*') && isToken(method)) return [method];
  throw corsRefusal('its method is not allowed');
}

function allowedHeaders({ headers = ['*'] }: CorsRule, asked: readonly string[]): readonly string[] {
  const allowed = asked.filter(
    (name) => isToken(name) && (headers.includes('*') || headers.includes(name.toLowerCase())),
  );
  if (allowed.length > 0 || asked.length === 0) return allowed;
  throw corsRefusal('its headers are not allowed');
}

/** Sets the headers that the rule grants. Throws a 403 if it refuses the request. */
function grant(rule: CorsRule, request: WebRequest, response: WebResponse): void {
  request.exchange.varyOn('Origin, Access-Control-Request-Method, Access-Control-Request-Headers');
  const asks = isPreflight(request);
  const origin = asks ? request.getHeader('origin') : foreignOrigin(request);
  if (origin === undefined) return;
  const granted: Record<string, string | undefined> = { 'allow-origin': allowedOrigin(rule, origin) };
  const methods = allowedMethods(rule, methodInQuestion(request));
  if (asks) {
    const asked = splitList(request.getHeader('access-control-request-headers'));
    granted['allow-methods'] = methods.join(',');
    granted['allow-headers'] = allowedHeaders(rule, asked).join(', ');
    granted['max-age'] = String(rule.maxAge ?? USUAL_MAX_AGE);
  }
  granted['expose-headers'] = rule.exposedHeaders?.join(', ');
  if (rule.allowsCredentials) granted['allow-credentials'] = 'true';
  for (const [name, value] of Object.entries(granted)) if (value) response.setHeader(`access-control-${name}`, value);
}

/** Finds the `@CrossOrigin` rule of the handler that would take a request with this method. */
export type HandlerRuleFinder = (request: WebRequest, method: string) => CorsRule | undefined;

/** The CORS rules of one dispatcher. */
export class CorsPolicy {
  readonly #mappings: readonly CorsMapping[];
  readonly #findHandlerRule: HandlerRuleFinder | undefined;

  constructor(mappings: readonly CorsMapping[], findHandlerRule: HandlerRuleFinder | undefined) {
    this.#mappings = mappings;
    this.#findHandlerRule = findHandlerRule;
  }

  /** True if the request was a preflight, which is then answered. Throws a 403. */
  apply(request: WebRequest, response: WebResponse): boolean {
    const rule = request.dispatcherType === 'REQUEST' ? this.#ruleFor(request) : undefined;
    if (!rule) return false;
    grant(rule, request, response);
    if (!isPreflight(request)) return false;
    response.draft.setBody(null, undefined);
    return true;
  }

  /** For the guards, which come first. A refusal of ours is left for `apply` to raise. */
  preview(request: WebRequest, response: WebResponse): CorsVerdict | undefined {
    const rule = this.#ruleFor(request);
    if (!rule) return undefined;
    const asks = isPreflight(request);
    if (!asks && request.dispatcherType === 'REQUEST') attempt(() => grant(rule, request, response), ignore);
    return { isPreflight: asks, trustsOrigin: trustsOrigin(rule, request.getHeader('origin') ?? '') };
  }

  /** The first mapping for the path, joined with the handler's own rule. */
  #ruleFor(request: WebRequest): CorsRule | undefined {
    const { lookupSegments } = request.destination;
    const mapped = this.#mappings.find(({ pattern }) => pattern.match(lookupSegments))?.rule;
    return joinRules(mapped, this.#findHandlerRule?.(request, methodInQuestion(request)));
  }
}
