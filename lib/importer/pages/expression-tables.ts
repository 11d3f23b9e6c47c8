// The names and calls that expressions may use. In code, `$0` is the receiver and `$1` the first argument.
import type { Expression } from './expression.js';

type Table = Readonly<Record<string, readonly [type: Expression['type'], code: string]>>;

/** By name and number of arguments. Getters need no entry. */
export const METHODS: Table = {
  'size/0': ['number', 'el.size($0)'],
  'length/0': ['number', 'el.size($0)'],
  'isEmpty/0': ['boolean', 'el.empty($0)'],
  'toString/0': ['text', 'el.text($0)'],
  'name/0': ['any', '$0?.name ?? $0'],
  'getTime/0': ['any', "el.get($0, 'time')"],
  'get/1': ['any', 'el.get($0, $1)'],
  'equals/1': ['boolean', '$0 != null && $0 === $1'],
  'contains/1': ['boolean', 'el.contains($0, $1)'],
  'concat/1': ['text', 'el.text($0) + el.text($1)'],
  'startsWith/1': ['boolean', 'fn.startsWith($0, $1)'],
  'endsWith/1': ['boolean', 'fn.endsWith($0, $1)'],
  'substring/1': ['text', 'fn.substring($0, $1, -1)'],
  'substring/2': ['text', 'fn.substring($0, $1, $2)'],
  'replace/2': ['text', 'fn.replace($0, $1, $2)'],
  'toUpperCase/0': ['text', 'fn.toUpperCase($0)'],
  'toLowerCase/0': ['text', 'fn.toLowerCase($0)'],
  'trim/0': ['text', 'fn.trim($0)'],
};

/** JSTL's functions, with the type of each one's result. */
export const JSTL_FUNCTIONS: Readonly<Record<string, Expression['type']>> = Object.fromEntries(
  Object.entries({
    boolean: 'contains containsIgnoreCase endsWith startsWith',
    number: 'indexOf length',
    text: 'join replace substring substringAfter substringBefore toLowerCase toUpperCase trim',
    markup: 'escapeXml',
    any: 'split',
  } as const).flatMap(([type, names]) => names.split(' ').map((name) => [name, type as Expression['type']])),
);

export const IMPLICIT_OBJECTS =
  /^(?:(?:page|request|session|application)Scope|param|paramValues|header|initParam|cookie)$/;

/** What may be read of `pageContext`, by path. */
export const PAGE_CONTEXT: Table = {
  'request.contextPath': ['text', 'el.contextPath'],
  'servletContext.contextPath': ['text', 'el.contextPath'],
  'request.servletContext.contextPath': ['text', 'el.contextPath'],
  'session.servletContext.contextPath': ['text', 'el.contextPath'],
  'request.scheme': ['text', 'el.scheme'],
  'request.serverName': ['text', 'el.serverName'],
  'request.serverPort': ['number', 'el.serverPort'],
  'request.method': ['text', 'el.request.method'],
  'request.queryString': ['any', 'el.request.queryString'],
  'request.locale': ['any', 'locale'],
  'response.locale': ['any', 'locale'],
  'request.userPrincipal': ['any', 'it.principal'],
  'request.userPrincipal.name': ['any', 'it.principal?.name'],
  'request.remoteUser': ['any', 'it.principal?.name'],
  'errorData.statusCode': ['any', 'el.request.errorAttributes?.status'],
  'errorData.requestURI': ['any', 'el.request.errorAttributes?.path'],
};

/** Thymeleaf's `#objects`, by name and number of arguments. */
export const UTILITIES: Table = {
  ...Object.fromEntries(
    ['lists', 'sets', 'arrays', 'maps'].flatMap((name) => [
      [`${name}.isEmpty/1`, ['boolean', 'el.empty($1)']],
      [`${name}.${name === 'arrays' ? 'length' : 'size'}/1`, ['number', 'el.size($1)']],
      ...(name === 'maps' ? [] : [[`${name}.contains/2`, ['boolean', 'el.contains($1, $2)']]]),
    ]),
  ),
  'strings.isEmpty/1': ['boolean', "fn.trim($1) === ''"],
  'strings.length/1': ['number', 'el.size($1)'],
  'strings.toString/1': ['text', 'el.text($1)'],
  'strings.equals/2': ['boolean', 'el.text($1) === el.text($2)'],
  'strings.contains/2': ['boolean', 'fn.contains($1, $2)'],
  'strings.startsWith/2': ['boolean', 'fn.startsWith($1, $2)'],
  'strings.endsWith/2': ['boolean', 'fn.endsWith($1, $2)'],
  'strings.substring/3': ['text', 'fn.substring($1, $2, $3)'],
  'strings.replace/3': ['text', 'fn.replace($1, $2, $3)'],
  'strings.toUpperCase/1': ['text', 'fn.toUpperCase($1)'],
  'strings.toLowerCase/1': ['text', 'fn.toLowerCase($1)'],
  'strings.trim/1': ['text', 'fn.trim($1)'],
  'strings.listJoin/2': ['text', 'fn.join($1, $2)'],
  'strings.arrayJoin/2': ['text', 'fn.join($1, $2)'],
  'numbers.sequence/2': ['any', 'th.sequence($1, $2)'],
  'numbers.formatInteger/2': [
    'any',
    'fmt.formatNumber($1, { minIntegerDigits: $2, maxFractionDigits: 0, groupingUsed: false })',
  ],
  'numbers.formatDecimal/3': [
    'any',
    'fmt.formatNumber($1, { minIntegerDigits: $2, minFractionDigits: $3, maxFractionDigits: $3, groupingUsed: false })',
  ],
  'dates.format/2': ['any', 'fmt.formatDate($1, { pattern: $2 })'],
  'calendars.format/2': ['any', 'fmt.formatDate($1, { pattern: $2 })'],
  'temporals.format/2': ['any', 'fmt.formatDate($1, { pattern: $2 })'],
  'dates.createNow/0': ['any', 'new Date()'],
  'fields.hasErrors/1': ['boolean', 'form.messages(th.errorPath($1)).length > 0'],
  'fields.errors/1': ['any', 'form.messages(th.errorPath($1))'],
  'fields.hasAnyErrors/0': ['boolean', "form.messages('*').length > 0"],
  'fields.hasErrors/0': ['boolean', "form.messages('*').length > 0"],
  'fields.allErrors/0': ['any', "form.messages('*')"],
  'fields.hasGlobalErrors/0': ['boolean', 'form.messages().length > 0'],
  'fields.globalErrors/0': ['any', 'form.messages()'],
  'ids.seq/1': ['text', 'form.numberedId($1)'],
  'ids.prev/1': ['text', 'form.numberedId($1, 0)'],
  'ids.next/1': ['text', 'form.nextId($1)'],
  'request.getContextPath/0': ['text', 'el.contextPath'],
  'httpServletRequest.getContextPath/0': ['text', 'el.contextPath'],
};

export function entryOf<T>(table: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(table, key) ? table[key] : undefined;
}
