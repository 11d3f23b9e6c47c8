import { encodingOf } from '../../http/charset.js';
import { isUtf8 } from '../../http/media-type.js';
import { type Code, literal } from '../output/code.js';
import { simpleName } from '../output/placeholders.js';
import { type Place, type Report, Untranslatable } from '../report.js';
import { resolved, toBoolean } from '../values.js';
import type { Parameters } from './descriptor.js';

/** An expression for the filter, after any notes. With no expression, the filter is left out. */
type Translate = (parameters: Parameters, place: Place, report: Report) => Code;

function flag(parameters: Parameters, name: string): boolean {
  return toBoolean(parameters.take(name)?.value || 'false');
}

const characterEncoding: Translate = (parameters, place, report) => {
  const encoding = resolved(parameters.take('encoding')?.value || 'UTF-8');
  if (!encodingOf(encoding)) throw new Untranslatable(`the charset ${encoding} is not supported`);
  const [both, request, response, ignores] = [
    'forceEncoding',
    'forceRequestEncoding',
    'forceResponseEncoding',
    'ignore',
  ].map((name) => flag(parameters, name));
  const isLost = (both || response) && !isUtf8(encoding);
  return [
    ...(isLost ? report.todo(place, `Responses are always UTF-8, so ${encoding} applies to requests alone.`) : []),
    `new CharacterEncodingFilter(${literal(encoding)}${both || request || ignores ? ', true, false' : ''})`,
  ];
};

const hiddenMethod: Translate = (parameters) => {
  const name = parameters.take('methodParam')?.value;
  return [`new HiddenHttpMethodFilter(${name ? literal(resolved(name)) : ''})`];
};

const forwardedHeader: Translate = (parameters) => {
  if (flag(parameters, 'removeOnly'))
    throw new Untranslatable('without the filter, forwarded headers are ignored already');
  return ['new ForwardedHeaderFilter()'];
};

const shallowEtag: Translate = (parameters) => [`etag(${flag(parameters, 'writeWeakETag') ? '{ weak: true }' : ''})`];

const builtIn: Translate = () => {
  throw new Untranslatable('every request gets what it did, with no filter');
};

const harmless: Translate = () => {
  throw new Untranslatable('it has no counterpart, and refuses no request');
};

const KNOWN = new Map<string, Translate>([
  ['CharacterEncodingFilter', characterEncoding],
  ['SetCharacterEncodingFilter', characterEncoding],
  ['HiddenHttpMethodFilter', hiddenMethod],
  ['ForwardedHeaderFilter', forwardedHeader],
  ['ShallowEtagHeaderFilter', shallowEtag],
  ['HttpPutFormContentFilter', builtIn],
  ['FormContentFilter', builtIn],
  ['RequestContextFilter', builtIn],
  ['MultipartFilter', builtIn],
  ['OpenSessionInViewFilter', harmless],
  ['OpenEntityManagerInViewFilter', harmless],
  ['CommonsRequestLoggingFilter', harmless],
  ['ServletContextRequestLoggingFilter', harmless],
  ['Log4jNestedDiagnosticContextFilter', harmless],
  ['ResourceUrlEncodingFilter', harmless],
  ['RelativeRedirectFilter', harmless],
  ['ServerHttpObservationFilter', harmless],
]);

/** Undefined unless the class is one of Spring's or Tomcat's that guard nothing. */
export function knownFilter(className: string): Translate | undefined {
  return /^org\.(?:springframework|apache\.catalina\.filters)\./.test(className)
    ? KNOWN.get(simpleName(className))
    : undefined;
}
