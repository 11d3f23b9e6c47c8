import { NoHandlerFoundException } from '../http/errors.js';
import { canonicalPath, onThisSite, type RequestTarget, targetOf } from '../http/path/request-path.js';
import { encodeUrl } from '../http/path/urls.js';
import { isPrivatePath } from '../resource/resources.js';
import type { WebRequest } from '../servlet/servlet-api.js';

const DOT_DOT = /(?:^|\/)(?:\.|%2e){2}(?:\/|$)/i;

/** Where a forward leads. A location may hold a client's text, so `..` in it never opens a private folder. */
export function forwardTarget(from: WebRequest, location: string): RequestTarget {
  const url = encodeUrl(onThisSite(location));
  const target = targetOf(new URL(url, `http://app${from.destination.rawPath}`).href);
  const climbs = DOT_DOT.test(url.slice(0, url.search(/[?#]|$/)));
  if (!climbs || !isPrivatePath(`${canonicalPath(target.rawPath) ?? ''}/`)) return target;
  throw new NoHandlerFoundException(from.method, from.requestURI);
}
