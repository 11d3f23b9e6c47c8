import { DEFAULT_LIMITS } from '../../http/limits.js';
import { type Code, hasStatements, objectOf } from '../output/code.js';
import type { Place } from '../report.js';
import { toInteger } from '../values.js';
import type { XmlElement } from '../xml/element.js';
import { Overrides } from './config-class.js';
import type { Entry } from './context.js';
import type { Scope } from './scope.js';

/** Java has no limit where none is given, so a file may be as large as its request, and the other way round. */
function multipartResolver({ translation }: Scope, place: Place, sizes: () => (string | undefined)[]): Code {
  return translation.report.attempt(place, 'The upload limit', () => {
    const [file, request] = sizes().map((text) =>
      text && toInteger(text) < 0 ? Number.POSITIVE_INFINITY : text && toInteger(text),
    );
    const limits = {
      maxFileSize: file ?? request,
      maxRequestSize: request ?? (Number(file) > DEFAULT_LIMITS.maxRequestSize ? file : undefined),
    };
    const members = Object.entries(limits).flatMap(([name, size]) =>
      typeof size === 'number' ? [`${name}: ${size}`] : [],
    );
    return [`return new StandardMultipartResolver(${objectOf(members)});`];
  });
}

export function translateMultipart(scope: Scope, multipartConfig: XmlElement | undefined): void {
  const { beans, config } = scope;
  const choices = new Overrides();
  const add = (entry: Pick<Entry, 'profiles'>, place: Place, code: Code) =>
    hasStatements(code) ? choices.add('multipart', entry, place, code) : config.notes.push(...code);
  if (multipartConfig) {
    const sizes = () => ['max-file-size', 'max-request-size'].map((name) => multipartConfig.textOf(name) || undefined);
    add({ profiles: [] }, multipartConfig, multipartResolver(scope, multipartConfig, sizes));
  }
  for (const { bean } of beans.where(({ springName }) => springName === 'StandardServletMultipartResolver')) {
    config.notes.push(...beans.leftovers(bean));
  }
  for (const entry of beans.where(({ springName }) => springName === 'CommonsMultipartResolver')) {
    const { bean, element } = entry;
    const values = [bean.take('maxUploadSizePerFile'), bean.take('maxUploadSize')];
    const code = multipartResolver(scope, element, () => values.map((value) => value && beans.rawText(value)));
    add(entry, element, [...beans.leftovers(bean), ...code]);
  }
  config.addBean('MultipartResolver', choices.code(scope.translation.report), 'StandardMultipartResolver');
}
