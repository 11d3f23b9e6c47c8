import { keyOf, literal } from '../../output/code.js';
import { Untranslatable } from '../../report.js';
import { around, captured, escaped, nothing, type Part, unescaped } from '../eta.js';
import { anyValue, asCondition, asText, type Expression, textValue } from '../expression.js';
import { markupOf, type Tag, type TagTable } from '../tag.js';

const HTML_NAMES: Readonly<Record<string, string>> = {
  cssClass: 'class',
  cssStyle: 'style',
  cssErrorClass: 'errorClass',
  acceptCharset: 'accept-charset',
};

function refuseUse(tag: Tag, pattern: RegExp): void {
  const used = pattern.exec(tag.element.source)?.[0];
  if (used) throw new Untranslatable(`${used} has no counterpart`);
}

function ignoreIfFalse(tag: Tag, name: string): void {
  if (tag.constant(name, 'false') !== 'false') throw new Untranslatable(`${name} is not supported`);
}

function argumentsOf(tag: Tag): string {
  const separator = tag.constant('argumentSeparator', ',');
  const given = tag.get('arguments');
  const nested = tag.children('spring:argument').map((child) => child.finish(child.valueOrBody().code));
  return `[${[...(given ? [`...el.messageArguments(${given.code}, ${literal(separator)})`] : []), ...nested].join(', ')}]`;
}

export const SPRING_TAGS: TagTable = {
  message(tag) {
    ignoreIfFalse(tag, 'javaScriptEscape');
    const [code = textValue(''), text] = [tag.get('code'), tag.get('text')];
    const message: Expression = {
      code: `el.message(${code.code}, ${argumentsOf(tag)}, ${(text ?? code).code})`,
      type: 'markup',
    };
    const isEscaped = tag.constant('htmlEscape', 'false') === 'true';
    return tag.output(isEscaped ? { code: asText(message), type: 'text' } : message);
  },
  url(tag) {
    tag.ignore('htmlEscape');
    ignoreIfFalse(tag, 'javaScriptEscape');
    const target = tag.need('value');
    const values = tag
      .children('spring:param')
      .map((child) => child.finish(`${keyOf(child.constant('name'))}: ${asText(child.valueOrBody())}`));
    const code = values.length > 0 ? `url(${asText(target)}, { ${values.join(', ')} })` : `el.url(${target.code})`;
    return tag.output({ code, type: 'text' });
  },
  bind(tag) {
    tag.ignore('htmlEscape');
    refuseUse(tag, /\bstatus\.(?:errorCodes?|errors|actualValue|valueType|editor)\b/);
    return around(`page.status = form.status(${tag.need('path').code})`, tag.body(), 'page.status = null');
  },
  hasBindErrors(tag) {
    tag.ignore('htmlEscape');
    refuseUse(tag, /(?<![\w.:])errors\.\w+/);
    return around(`if (form.hasErrorsIn(${tag.need('name').code})) {`, tag.body());
  },
  nestedPath: (tag) => unescaped(`form.within(${tag.need('path').code}, () => ${captured(tag.body())}, true)`),
  escapeBody(tag) {
    ignoreIfFalse(tag, 'javaScriptEscape');
    return tag.constant('htmlEscape', 'false') === 'true' ? escaped(asText(markupOf(tag.body()))) : tag.body();
  },
  htmlEscape(tag) {
    tag.ignore('defaultHtmlEscape');
    return nothing();
  },
  eval(tag) {
    tag.ignore('htmlEscape');
    const path = tag.constant('expression');
    // Spring formats what it prints by the annotations of the property.
    if (!tag.has('var') || !/^\w+(?:\.\w+)*$/.test(path))
      throw new Untranslatable('its expression is evaluated and formatted by Spring');
    return tag.output(tag.page.value({ kind: 'el', source: path, line: tag.element.line }));
  },
};

function htmlAttributes(tag: Tag, first: string[] = []): string {
  tag.ignore('htmlEscape');
  return tag.options(undefined, (name) => (Object.hasOwn(HTML_NAMES, name) ? (HTML_NAMES[name] ?? name) : name), first);
}

/** A tag that is one call of the method with its name. */
function control(takes: { path?: false; body?: true }): (tag: Tag) => Part[] {
  return (tag) => {
    const path = takes.path === false ? [] : [(tag.get('path') ?? textValue('')).code];
    ignoreIfFalse(tag, 'showPassword');
    const attributes = htmlAttributes(tag);
    const body = takes.body && tag.hasBody ? [`() => ${captured(tag.body())}`] : [];
    return unescaped(`form.${tag.element.name}(${[...path, attributes, ...body].join(', ')})`);
  };
}

export const FORM_TAGS: TagTable = {
  ...Object.fromEntries(
    'input hidden password textarea checkbox checkboxes radiobutton radiobuttons errors'
      .split(' ')
      .map((name) => [name, control({})]),
  ),
  label: control({ body: true }),
  select: control({ body: true }),
  option: control({ path: false, body: true }),
  options: control({ path: false }),
  form(tag) {
    const name = tag.get('modelAttribute', 'commandName') ?? textValue('command');
    const action = tag.get('action') ?? anyValue('el.ownUrl');
    if (tag.has('servletRelativeAction') || tag.has('methodParam'))
      throw new Untranslatable('its action depends on the servlet');
    return unescaped(
      `form.form(${name.code}, ${htmlAttributes(tag, [`action: ${action.code}`])}, () => ${captured(tag.body())})`,
    );
  },
  button(tag) {
    const disabled = tag.get('disabled');
    const attributes = htmlAttributes(tag, disabled ? [`disabled: ${asCondition(disabled)}`] : []);
    return unescaped(`form.button(${attributes}, () => ${captured(tag.body())})`);
  },
};

/** Forms need no token here. */
export const SECURITY_TAGS: TagTable = { csrfInput: nothing, csrfMetaTags: nothing };
