import { isToken } from './media-type.js';

const INVALID_VALUE = /[^\t\x20-\x7e\x80-\xff]/;

/** The header's name in lower case, once it is sure that name and value make exactly one header line. */
export function checkedHeader(name: string, value: string): string {
  if (!isToken(name)) throw new TypeError(`${JSON.stringify(name)} is not a header name`);
  if (INVALID_VALUE.test(value)) {
    throw new TypeError(`The value of ${name} holds a line break or a character that a header cannot; encode it`);
  }
  return name.toLowerCase();
}

export function splitList(header: string | null | undefined): string[] {
  const items = header ? header.split(',') : [];
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

export function mergeVary(current: string | null | undefined, added: string): string {
  if (!current || current === added) return added;
  const known = splitList(current.toLowerCase());
  return [current, ...splitList(added).filter((name) => !known.includes(name.toLowerCase()))].join(', ');
}

/** Adds the headers that `target` lacks. Cookies and Vary add up. */
export function addMissingHeaders(target: Headers, source: Headers): void {
  for (const [name, value] of source) {
    if (name === 'vary') target.set(name, mergeVary(target.get(name), value));
    else if (name === 'set-cookie' ? !target.getSetCookie().includes(value) : !target.has(name))
      target.append(name, value);
  }
}
