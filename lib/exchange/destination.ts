import { NO_VARIABLES, type PathVariables } from '../http/path/path-pattern.js';
import { type RequestTarget, segmentsOf } from '../http/path/request-path.js';

/** A servlet, as much of it as a request needs to know. */
export interface DestinationServlet {
  /** Undefined for a path that no servlet is mapped to. */
  readonly name: string | undefined;
  readonly isAsyncSupported: boolean;
}

/** Where one dispatch of a request goes, and what the servlet has found there. */
export class Destination<Servlet extends DestinationServlet = DestinationServlet> {
  /** Canonical, within the context path. */
  readonly path: string;
  /** The same, still percent-encoded. */
  readonly rawPath: string;
  readonly query: string | undefined;
  readonly servlet: Servlet;
  /** For a `/prefix/*` mapping, the prefix, which the servlet's own paths leave out. */
  readonly prefix: string | undefined;
  /** The canonical path within the servlet's mapping, which handlers and interceptors match. */
  readonly lookupPath: string;
  handler: unknown;
  pattern: string | undefined;
  pathVariables: PathVariables = NO_VARIABLES;
  #segments: string[] | undefined;

  constructor(path: string, { rawPath, query }: RequestTarget, servlet: Servlet, prefix: string | undefined) {
    this.path = path;
    this.rawPath = rawPath;
    this.query = query;
    this.servlet = servlet;
    this.prefix = prefix;
    this.lookupPath = prefix ? path.slice(prefix.length) || '/' : path;
  }

  get lookupSegments(): readonly string[] {
    this.#segments ??= segmentsOf(this.lookupPath);
    return this.#segments;
  }
}
