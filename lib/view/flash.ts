import { token } from '../context/token.js';
import { originalOf, parametersOf } from '../exchange/exchange-request.js';
import type { WebResponse } from '../exchange/web-response.js';
import { canonicalPath } from '../http/path/request-path.js';
import { isRedirect } from '../http/status.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { type HttpSession, RESERVED_PREFIX } from '../session/http-session.js';
import { type Awaitable, andThen, isPromise } from '../support/awaitable.js';
import { randomId } from '../support/bytes.js';
import { dispatchContextOf } from './dispatch-context.js';
import type { Attributes } from './model.js';

/** Flash attributes, with the request that they are meant for. */
export interface FlashMap {
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Percent-encoded, with the context path. */
  readonly targetPath: string;
  /** Names and values that the target's query must have. */
  readonly targetParameters: readonly (readonly [string, string])[];
}

/** Keeps flash attributes between a redirect and its target. Declare a bean to replace the one that uses the session. */
export interface FlashMapManager {
  /** The attributes meant for this request, if any. They are then gone, unless the request is a HEAD. */
  retrieveAndUpdate(
    request: WebRequest,
    response: WebResponse,
  ): Awaitable<Readonly<Record<string, unknown>> | undefined>;
  saveOutputFlashMap(flashMap: FlashMap, request: WebRequest, response: WebResponse): Awaitable<void>;
}

export const FlashMapManager = token<FlashMapManager>('FlashMapManager');

// Each flash map is a session attribute of its own, so that parallel requests cannot overwrite each other's.
const KEY_PREFIX = `${RESERVED_PREFIX}flash.`;
const MAX_PENDING = 10;

type Pending = FlashMap & { readonly key: string; readonly expires: number };

/** One that can no longer be read, as after its class was dropped, counts as expired. */
function readPending(session: HttpSession, key: string): Pending {
  try {
    return { ...(session.getAttribute(key) as Pending), key };
  } catch {
    return { key, expires: 0, attributes: {}, targetPath: '', targetParameters: [] };
  }
}

function isFlashKey(name: string): boolean {
  return name.startsWith(KEY_PREFIX);
}

/** The maps that have not expired, oldest first. The others are removed. */
function pendingIn(session: HttpSession): Pending[] {
  const keys = session.allNames().filter(isFlashKey);
  const all = keys.map((key) => readPending(session, key)).sort((a, b) => a.expires - b.expires);
  const now = Date.now();
  for (const { key, expires } of all) if (expires <= now) session.removeAttribute(key);
  return all.filter(({ expires }) => expires > now);
}

function isMeantFor({ targetPath, targetParameters }: FlashMap, request: WebRequest): boolean {
  const comparable = (path: string) => canonicalPath(path)?.replace(/\/$/, '');
  if (comparable(targetPath) !== comparable(request.requestURI)) return false;
  const query = parametersOf(request);
  return targetParameters.every(([name, value]) => query.get(name)?.includes(value));
}

function take(session: HttpSession | undefined, request: WebRequest): FlashMap['attributes'] | undefined {
  if (!session?.mayHave(isFlashKey)) return undefined;
  const matching = pendingIn(session).filter((flashMap) => isMeantFor(flashMap, request));
  const [best] = matching.sort((a, b) => b.targetParameters.length - a.targetParameters.length);
  if (best && request.method !== 'HEAD') session.removeAttribute(best.key);
  return best?.attributes;
}

/** The default manager, which keeps flash attributes in the session. */
export class SessionFlashMapManager implements FlashMapManager {
  /** @internal */
  static readonly strategy = FlashMapManager;
  readonly #timeout: number;

  /** @param options.timeout seconds after which attributes that no request has come for expire; 180 by default */
  constructor({ timeout = 180 }: { readonly timeout?: number } = {}) {
    this.#timeout = timeout;
  }

  retrieveAndUpdate(request: WebRequest): Awaitable<Readonly<Record<string, unknown>> | undefined> {
    const found = request.findSession();
    return isPromise(found) ? found.then((session) => take(session, request)) : take(found, request);
  }

  saveOutputFlashMap(flashMap: FlashMap, request: WebRequest): Awaitable<void> {
    return andThen(request.sessionAccess.findOrCreate(), (session) => {
      for (const { key } of pendingIn(session).slice(0, 1 - MAX_PENDING)) session.removeAttribute(key);
      session.setAttribute(KEY_PREFIX + randomId().slice(0, 8), {
        ...flashMap,
        expires: Date.now() + this.#timeout * 1000,
      });
    });
  }
}

export const NO_FLASH: Readonly<Attributes> = Object.freeze({});

/** The flash attributes that came with the request. They are taken once, however often it is forwarded. */
export function inputFlash(
  manager: FlashMapManager,
  request: WebRequest,
  response: WebResponse,
): Awaitable<Readonly<Attributes>> {
  const context = dispatchContextOf(request);
  if (context.inputFlash || request.errorAttributes) return context.inputFlash ?? NO_FLASH;
  const found = manager.retrieveAndUpdate(originalOf(request), response);
  if (!found) {
    context.inputFlash = NO_FLASH;
    return NO_FLASH;
  }
  return andThen(found, (attributes) => {
    // What is shown once must not come back from a cache, or with the Back button.
    if (attributes) request.exchange.limitCaching('no-store');
    context.inputFlash = attributes ?? NO_FLASH;
    return context.inputFlash;
  });
}

/** Saves the flash attributes if the response is a redirect, whatever made it one. */
export function saveFlash(
  manager: FlashMapManager,
  attributes: Attributes,
  request: WebRequest,
  response: WebResponse,
): Awaitable<void> {
  const location = isRedirect(response.status) ? response.getHeader('location') : undefined;
  const base = `http://app${originalOf(request).requestURI}`;
  if (location === undefined || Object.keys(attributes).length === 0 || !URL.canParse(location, base)) return;
  const context = dispatchContextOf(request);
  if (context.isFlashSaved) return;
  context.isFlashSaved = true;
  const { pathname, searchParams } = new URL(location, base);
  return manager.saveOutputFlashMap(
    { attributes, targetPath: pathname, targetParameters: [...searchParams] },
    request,
    response,
  );
}
