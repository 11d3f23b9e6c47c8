export interface Validators {
  readonly etag?: string;
  /** In milliseconds. Only whole seconds count. */
  readonly lastModified?: number;
}

type HeaderOf = (name: string) => string | undefined;

function lists(header: string, etag: string | undefined, strong: boolean): boolean {
  if (header.trim() === '*') return true;
  if (etag === undefined || (strong && etag.startsWith('W/'))) return false;
  const opaque = etag.replace(/^W\//, '');
  return (header.match(/(?:W\/)?"[^"]*"/g) ?? []).some((tag) => tag === opaque || (!strong && tag === `W/${opaque}`));
}

/** The three forms of RFC 9110. `Date.parse` alone would take `0` for the year 2000. */
const HTTP_DATE =
  /^[A-Za-z]{3,9},? (?:\d\d?[ -][A-Za-z]{3}[ -]\d{2,4} \d\d:\d\d:\d\d (?:GMT|UTC|[+-]\d{4})|([A-Za-z]{3} [ \d]?\d \d\d:\d\d:\d\d \d{4}))/;

function parseHttpDate(header: string | undefined): number {
  const [date, hasNoZone] = (header && HTTP_DATE.exec(header)) || [];
  return date ? Date.parse(hasNoZone ? `${date} GMT` : date) : Number.NaN;
}

/** NaN if either time is unknown, which makes every comparison false. */
function secondsChangedAfter(header: string | undefined, lastModified = Number.NaN): number {
  return Math.floor(lastModified / 1000) - parseHttpDate(header) / 1000;
}

/** The status with which the conditional headers end a GET or HEAD, in the order of RFC 9110, section 13.2.2. */
export function preconditionStatus(header: HeaderOf, { etag, lastModified }: Validators): 304 | 412 | undefined {
  const [match, noneMatch] = [header('if-match'), header('if-none-match')];
  if (match ? !lists(match, etag, true) : secondsChangedAfter(header('if-unmodified-since'), lastModified) > 0)
    return 412;
  const isFresh = noneMatch
    ? lists(noneMatch, etag, false)
    : secondsChangedAfter(header('if-modified-since'), lastModified) <= 0;
  return isFresh ? 304 : undefined;
}

/** From `start` up to, but not including, `end`. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/** The one range that the request asks for. Several ranges, or a malformed one, get the whole content. */
export function requestedRange(
  header: HeaderOf,
  size: number,
  { etag, lastModified }: Validators,
): ByteRange | 'unsatisfiable' | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(header('range') ?? '') ?? [];
  if (!first && !last) return undefined;
  const condition = header('if-range');
  const isUnchanged = (text: string) =>
    text.includes('"') ? lists(text, etag, true) : secondsChangedAfter(text, lastModified) === 0;
  if (condition && !isUnchanged(condition)) return undefined;
  const start = first ? Number(first) : Math.max(size - Number(last), 0);
  const end = first && last ? Math.min(Number(last) + 1, size) : size;
  return start < end ? { start, end } : 'unsatisfiable';
}
