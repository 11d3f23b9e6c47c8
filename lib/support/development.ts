/** Logs a mistake that a page would otherwise hide, the first time that it is seen. */
export type WarnOnce = (message: string) => void;

/** A message may hold a client's text, so both their number and their length have an end. */
const MAX_WARNINGS = 1000;
const MAX_LENGTH = 1000;
const MAX_QUOTED = 200;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, unicodeEscape);
}

/** Text that may be a client's, for a message that is logged: in quotes, on one line, and not too long. */
export function quoted(text: string): string {
  return oneLine(JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text));
}

export function warningOnce(warn: (message: string) => void): WarnOnce {
  const seen = new Set<string>();
  return (message) => {
    const line = oneLine(message.slice(0, MAX_LENGTH));
    if (seen.has(line) || seen.size >= MAX_WARNINGS) return;
    seen.add(line);
    warn(line);
  };
}

/** One line of a stack trace that has a place. */
export interface Frame {
  /** The function's name, if it has one. */
  readonly name: string | undefined;
  /** A path or a URL. */
  readonly file: string;
  readonly line: number;
}

export function framesOf(stack = ''): Frame[] {
  return [...stack.matchAll(/^ +at (?:async )?(?:([^(\n]*) \()?(.+?):(\d+)(?::\d+)?\)?$/gm)].map(
    ([, name, file = '', line]) => ({ name, file, line: Number(line) }),
  );
}

/** A stack may name one folder both by its URL and, where a source map leads, by its path. */
function pathOf(file: string): string {
  const path = file.startsWith('file://') ? decodeURIComponent(file.slice('file://'.length)) : file;
  return path.replaceAll('\\', '/').replace(/^\/(?=\w:)/, '');
}

/** Whether a frame is the application's, rather than the runtime's, a package's or this framework's. */
export function isUserFrame({ file }: Frame): boolean {
  const path = pathOf(file);
  // This module's own frame shows where the framework is: in its build, or by a source map in its sources.
  const home = /^(.*\/)(?:dist|lib)\//.exec(pathOf(framesOf(new Error().stack)[0]?.file ?? ''))?.[1];
  const isOurs = home && path.startsWith(home) && /^(?:dist|lib|initializers)\//.test(path.slice(home.length));
  return !isOurs && !/^(?:node|ext):|^native$|\/node_modules\//.test(path);
}

/** The file and line of the application's code that the current call came from. */
export function callerPlace(): string | undefined {
  const frame = framesOf(new Error().stack).find(isUserFrame);
  return frame && `${frame.file}:${frame.line}`;
}
