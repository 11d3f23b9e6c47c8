import { memberOf, operand } from '../../output/code.js';
import { Untranslatable } from '../../report.js';
import { around, branches, escaped, type Part, statement, unescaped } from '../eta.js';
import { anyValue, asCondition, asText, type Expression } from '../expression.js';
import type { Tag, TagTable } from '../tag.js';
import { includeOf } from './jsp.js';

function loop(tag: Tag, items: string | undefined): Part[] {
  const [item, status] = ['var', 'varStatus'].map((name) =>
    tag.has(name) ? `page${memberOf(tag.constant(name))}` : undefined,
  );
  const isPlain = item && items && !['varStatus', 'begin', 'end', 'step'].some((name) => tag.has(name));
  const options = () => tag.options(['begin', 'end', 'step'], undefined, items ? [`items: ${items}`] : []);
  const head = isPlain
    ? `${item} of el.list(${items})`
    : `[${item ?? ''}${status ? `, ${status}` : ''}] of el.loop(${options()})`;
  const variables = [item, status].filter(Boolean);
  return around(`for (${head}) {`, tag.body(), variables.length > 0 ? `} ${variables.join(' = ')} = null` : '}');
}

function urlOf(tag: Tag, attribute: string): Expression {
  const [target, parameters] = [tag.need(attribute), tag.parameters('core')];
  if (!parameters && /^(?:\/[\w-]+(?:\.[\w-]+)*)*\/?$/.test(target.constant || '?'))
    return { code: `url(${target.code})`, type: 'text' };
  return { code: `el.url(${[target.code, parameters].filter(Boolean).join(', ')})`, type: 'text' };
}

export const CORE_TAGS: TagTable = {
  out(tag) {
    const value = tag.need('value');
    const fallback = tag.has('default') || tag.hasBody ? tag.valueOrBody('default') : undefined;
    const shown =
      fallback && value.type !== 'text' ? anyValue(`${operand(value.code)} ?? ${operand(fallback.code)}`) : value;
    if (tag.constant('escapeXml', 'true').toLowerCase() === 'true') return escaped(asText(shown));
    tag.page.site.noteRaw(tag.page.path, tag.element.line);
    return unescaped(`el.raw(${shown.code})`);
  },
  set(tag) {
    const value = tag.valueOrBody();
    if (tag.has('var')) return tag.output(value);
    return statement(`el.put(${tag.need('target').code}, ${tag.need('property').code}, ${value.code})`);
  },
  remove(tag) {
    const scopes = (tag.has('scope') ? [tag.constant('scope')] : ['page', 'request', 'session', 'application']).filter(
      (scope) => /^[a-z]+$/.test(scope),
    );
    return statement(`${scopes.map((scope) => `el.${scope}Scope${memberOf(tag.constant('var'))}`).join(' = ')} = null`);
  },
  if(tag) {
    const test = asCondition(tag.need('test'));
    return around(`if (${tag.has('var') ? `(${tag.variable()} = ${test})` : test}) {`, tag.body());
  },
  choose(tag) {
    const cases = tag.children('core:when', 'core:otherwise').map((child, index) => {
      const head = child.element.name === 'when' ? `if (${asCondition(child.need('test'))}) ` : '';
      return child.finish([`${index > 0 ? '} else ' : ''}${head}{`, child.body()] as const);
    });
    if (cases.length === 0) throw new Untranslatable('it has no case');
    return branches(cases);
  },
  forEach: (tag) => loop(tag, tag.get('items')?.code),
  forTokens: (tag) => loop(tag, `el.tokens(${tag.need('items').code}, ${tag.need('delims').code})`),
  url: (tag) =>
    tag.output(urlOf(tag, 'value'), ({ code }) => (code.startsWith('url(') ? escaped(code) : unescaped(code))),
  redirect: (tag) => statement(`el.redirect(${urlOf(tag, 'url').code})`),
  catch(tag) {
    const variable = tag.has('var') ? tag.variable() : undefined;
    return around(
      `try { ${variable ? `${variable} = null` : ''}`.trim(),
      tag.body(),
      `} catch (error) { ${variable ? `${variable} = error ` : ''}}`,
    );
  },
  import(tag) {
    tag.ignore('charEncoding');
    const code = includeOf(tag, tag.need('url'), tag.parameters('core'));
    return tag.output({ code: `el.markup(${code})`, type: 'markup' }, () => unescaped(code));
  },
};
