import { literal, memberOf } from '../../output/code.js';
import { Untranslatable } from '../../report.js';
import { resolvePath } from '../../runtime/names.js';
import { captured, nothing, type Part, statement, unescaped } from '../eta.js';
import { anyValue, asCondition, asNumber, asText, type Expression, printed } from '../expression.js';
import { directivesIn } from '../jsp-syntax.js';
import type { Tag, TagTable } from '../tag.js';

/** Code for the text of another page, which has variables of its own. */
export function includeOf({ page }: Tag, target: Expression, parameters: string): string {
  const data = `el.included(${parameters})`;
  if (target.constant === undefined) return `include(el.template(${literal(page.path)}, ${target.code}), ${data})`;
  const [path = '', query] = target.constant.split('?');
  if (/^\w+:/.test(path)) throw new Untranslatable('it reads from outside the application');
  const pairs = [...new URLSearchParams(query)].map((pair) => `[${pair.map(literal).join(', ')}]`);
  const all =
    pairs.length > 0
      ? `el.included([${[...(parameters ? [parameters.slice(1, -1)] : []), ...pairs].join(', ')}])`
      : data;
  return `include(${literal(page.site.templateFor(resolvePath(page.path, path)))}, ${all})`;
}

function invoked(tag: Tag, code: string): Part[] {
  return tag.output({ code: `el.markup(${code})`, type: 'markup' }, () => unescaped(code));
}

export const JSP_TAGS: TagTable = {
  root(tag) {
    tag.ignore('version');
    return tag.body();
  },
  text: (tag) => tag.body(),
  output(tag) {
    tag.ignore('omit-xml-declaration');
    if (!tag.has('doctype-root-element')) return nothing();
    const [root, system, known] = ['root-element', 'system', 'public'].map((name) =>
      tag.constant(`doctype-${name}`, ''),
    );
    return [`<!DOCTYPE ${root} ${known ? `PUBLIC "${known}"` : 'SYSTEM'} "${system}">\n`];
  },
  include(tag) {
    tag.ignore('flush');
    return unescaped(includeOf(tag, tag.need('page'), tag.parameters('jsp')));
  },
  forward(tag) {
    const target = tag.need('page');
    if (target.constant === undefined) throw new Untranslatable('its page is computed');
    return statement(`el.forward(${includeOf(tag, target, tag.parameters('jsp'))})`);
  },
  doBody: (tag) => invoked(tag, 'el.doBody()'),
  invoke: (tag) => invoked(tag, `el.pageScope${memberOf(tag.constant('fragment'))}?.() ?? ''`),
  useBean(tag) {
    if (tag.constant('class', '') !== 'java.util.Date') throw new Untranslatable('its class is Java');
    return statement(`${tag.variable('id')} ??= new Date()`);
  },
  getProperty: (tag) =>
    printed(anyValue(`el.get(page${memberOf(tag.constant('name'))}, ${tag.need('property').code})`)),
};

function converted(value: Expression, type = 'String'): string {
  if (/\b(?:Integer|Long|Short|Double|Float)$/.test(type)) return asNumber(value);
  if (type.endsWith('Boolean')) return asCondition(value);
  return /\bString$/.test(type) && value.type !== 'markup' ? asText(value) : value.code;
}

/** A tag that a file below /WEB-INF/tags defines. */
export function callTagFile(tag: Tag, folder: string): Part[] {
  const { site } = tag.page;
  const base = resolvePath('/', `${folder}/${tag.element.name}`);
  const path = site.has(`${base}.tagx`) ? `${base}.tagx` : `${base}.tag`;
  const template = site.templateFor(path);
  const source = site.textOf(path);
  if (directivesIn(source, 'variable').length > 0) throw new Untranslatable('its tag file sets variables of the page');
  const members = directivesIn(source, 'attribute').flatMap(({ name = '', type, fragment }) => {
    if (!tag.has(name)) return [];
    return `${literal(name).replace(/^'(\w+)'$/, '$1')}: ${fragment === 'true' ? `() => ${captured(tag.fragment(name))}` : converted(tag.need(name), type)}`;
  });
  const body = tag.hasBody ? `, () => ${captured(tag.body())}` : '';
  return unescaped(`include(${literal(template)}, el.tag({ ${members.join(', ')} }${body}))`);
}
