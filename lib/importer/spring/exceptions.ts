import { byOrder, UNORDERED } from '../../support/collections.js';
import { type Code, chain, indent, literal, splitComments } from '../output/code.js';
import { byGenerality } from '../output/placeholders.js';
import { resolved, toInteger, toStatus } from '../values.js';
import type { Bean, Value } from './bean.js';
import { when } from './config-class.js';
import type { Scope } from './scope.js';
import type { Views } from './views.js';

function isResolver(bean: Bean): boolean {
  return (
    bean.springName === 'SimpleMappingExceptionResolver' ||
    bean.has('exceptionMappings') ||
    bean.has('defaultErrorView')
  );
}

/** The links for a setting, or a note if it cannot be read. */
function linksFor({ translation }: Scope, bean: Bean, name: string, translate: (value: Value) => Code): Code {
  const value = bean.take(name);
  return value ? translation.report.attempt(value.place, `The property ${name}`, () => translate(value)) : [];
}

function mappingLinks({ translation, beans }: Scope, mappings: Value, views: Views): Code {
  // Of several that become `Error`, the last one added is the one that counts.
  const entries = beans.map(mappings).sort(([first], [second]) => byGenerality(first, second));
  return entries.flatMap(([className, view]) =>
    translation.report.attempt(view.place, `The mapping of ${className}`, () => {
      const viewName = views.require(beans.text(view), view.place);
      return [`.addMapping(${translation.errorClass(resolved(className), view.place)}, ${viewName})`];
    }),
  );
}

function linksOf(scope: Scope, bean: Bean, views: Views): Code {
  const { translation, beans } = scope;
  return [
    ...linksFor(scope, bean, 'exceptionMappings', (value) => mappingLinks(scope, value, views)),
    ...linksFor(scope, bean, 'statusCodes', (value) =>
      beans
        .map(value)
        .map(
          ([view, status]) => `.addStatusCode(${literal(view.replace(/^\/+/, ''))}, ${toStatus(beans.text(status))})`,
        ),
    ),
    ...linksFor(scope, bean, 'excludedExceptions', (value) => {
      const classes = beans.texts(value).map((className) => translation.errorClass(className, value.place));
      return [`.setExcludedExceptions(${classes.join(', ')})`];
    }),
    ...linksFor(scope, bean, 'exceptionAttribute', (value) => [
      `.setExceptionAttribute(${value.kind === 'null' ? 'null' : literal(beans.text(value))})`,
    ]),
    ...beans.translate(
      bean,
      'defaultErrorView',
      (name) => `.setDefaultErrorView(${views.require(name, bean.element)})`,
    ),
    ...beans.translate(bean, 'defaultStatusCode', (status) => `.setDefaultStatusCode(${toStatus(status)})`),
  ];
}

export function translateExceptionResolvers(scope: Scope, views: Views): void {
  const { translation, beans, config } = scope;
  const resolvers = beans.where(isResolver).map((entry) => {
    const { bean } = entry;
    let order = UNORDERED;
    const orderNotes = linksFor(scope, bean, 'order', (value) => {
      order = toInteger(beans.text(value));
      return [];
    });
    const own = bean.springName
      ? []
      : translation.report.todo(
          bean.element,
          `Of ${bean.className || 'this resolver'}, only the settings of a SimpleMappingExceptionResolver are translated.`,
        );
    const [notes, links] = splitComments([
      ...own,
      ...orderNotes,
      ...linksOf(scope, bean, views),
      ...beans.leftovers(bean),
    ]);
    const code = [
      ...notes,
      'resolvers.add(',
      ...indent(chain('new SimpleMappingExceptionResolver()', links, ',')),
      ');',
    ];
    return { order, code: when(entry, code) };
  });
  for (const { code } of resolvers.sort(byOrder)) config.add('configureHandlerExceptionResolvers', code);
}
