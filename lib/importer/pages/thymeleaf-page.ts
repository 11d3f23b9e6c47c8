import { keyOf, literal, operand } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { around, escaped, type Part, unescaped } from './eta.js';
import { asCondition, asText, type Expression } from './expression.js';
import { findElements, type HtmlElement, type HtmlNode, type HtmlText, readHtml } from './html-syntax.js';
import type { Site } from './site.js';
import { StandardReader } from './thymeleaf-expressions.js';
import { processorsOf, StartTag } from './thymeleaf-tag.js';

/** What an element takes from those around it. */
interface Context {
  readonly inline?: string | undefined;
  /** Code for the path of the `<select>` that it is in. */
  readonly select?: string | undefined;
  /** Whether to leave out the element's own tags. */
  readonly isBare?: boolean;
}

type Wrap = (source: string, body: Part[], read: (source: string) => StandardReader) => Part[];

const VOCABULARY = { functionPrefixes: [], markupNames: new Set<string>(), unset: new Set<string>() };

const within = (variables: string, body: Part[]) =>
  around(`th.within(model, { ${variables} }, (model) => {`, body, '})');

/** The attributes that go around an element, from the innermost. */
const WRAPPERS: Readonly<Record<string, Wrap>> = {
  with: (source, body, read) =>
    read(source)
      .assignments()
      .reduceRight((inner, [name, { code }]) => within(`${keyOf(name)}: ${code}`, inner), body),
  object(source, body, read) {
    const name = /^\$\{\s*(\w+)\s*\}$/.exec(source)?.[1];
    return within(
      `$object: ${read(source).whole().code}`,
      name ? around(`form.within(${literal(name)}, () => {`, body, '})') : body,
    );
  },
  unless: (source, body, read) => around(`if (!${operand(asCondition(read(source).whole(), 'th'))}) {`, body),
  if: (source, body, read) => around(`if (${asCondition(read(source).whole(), 'th')}) {`, body),
  case: (source, body, read) =>
    around(`if (th.matches(model.$switch${source === '*' ? '' : `, ${read(source).whole().code}`})) {`, body),
  switch: (source, body, read) => within(`$switch: { value: ${read(source).whole().code} }`, body),
  each(source, body, read) {
    const [, name, status = `${name}Stat`, items] = /^(\w+)\s*(?:,\s*(\w+)\s*)?:(.*)$/s.exec(source) ?? [];
    if (!name || !items) throw new Untranslatable(`th:each="${source}" is not understood`);
    return around(
      `th.each(model, ${literal(name)}, ${literal(status)}, ${read(items).whole().code}).forEach((model) => {`,
      body,
      '})',
    );
  },
};

const OTHERS = 'fragment ref inline remove replace insert include text utext errors field errorclass'.split(' ');

/** A template's elements. A comment that Thymeleaf reads as markup is markup, and one that it drops is gone. */
function nodesOf(text: string): HtmlNode[] {
  const blank = (comment: string) => comment.replace(/[^\n]+/g, '');
  return readHtml(text.replace(/<!--\/\*\/(.*?)\/\*\/-->/gs, '$1').replace(/<!--\/\*.*?\*\/-->/gs, blank));
}

/** One Thymeleaf template, or a fragment of it, on its way to Eta. */
export class ThymeleafPage {
  readonly #site: Site;
  readonly #path: string;
  readonly #read = (source: string) => new StandardReader(source, VOCABULARY);

  constructor(site: Site, path: string) {
    this.#site = site;
    this.#path = path;
  }

  translate(): Part[] {
    return this.#nodes(nodesOf(this.#site.textOf(this.#path)), {});
  }

  #nodes(nodes: readonly HtmlNode[], context: Context): Part[] {
    return nodes.flatMap((node) => {
      if ('text' in node) return this.#text(node, context);
      // With its root left out, a page would pass for an empty one.
      if (node.name === 'html') return this.#element(node, context);
      return this.#attempt(node, `<${node.name}> and its content are left out`, node.source, () =>
        this.#element(node, context),
      );
    });
  }

  #attempt({ line }: HtmlNode, subject: string, source: string, translate: () => Part[]): Part[] {
    try {
      return translate();
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      return this.#site.mark(this.#path, line, `${subject}: ${error.message}`, source, false);
    }
  }

  #text(node: HtmlText, { inline }: Context): Part[] {
    if (inline === 'none') return [node.text];
    const isScript = inline === 'javascript';
    if (isScript && node.text.includes('[#')) throw new Untranslatable('its script has textual elements');
    // In a script, an expression in a comment takes the place of the sample value after it.
    const text = isScript
      ? node.text.replace(/\/\*(\[\[.*?\]\])\*\/\s*(?:'[^'\n]*'|"[^"\n]*"|\[[^\]\n]*\]|\{[^}\n]*\}|[^;,)\n]*)/g, '$1')
      : node.text;
    return text.split(/(\[\[\s*[$*#@|'].*?\]\]|\[\(\s*[$*#@|'].*?\)\])/s).flatMap((piece, index) => {
      if (index % 2 === 0) return [piece];
      return this.#attempt(node, 'An expression is not translated', piece, () => {
        const value = this.#read(piece.slice(2, -2)).whole();
        if (piece.startsWith('[(')) return this.#raw(node, value);
        return isScript
          ? unescaped(`json(${value.type === 'markup' ? asText(value) : `${operand(value.code)} ?? null`})`)
          : escaped(asText(value));
      });
    });
  }

  #raw({ line }: HtmlNode, value: Expression): Part[] {
    if (value.type !== 'markup') this.#site.noteRaw(this.#path, line);
    return unescaped(`el.raw(${value.code})`);
  }

  #element(element: HtmlElement, context: Context): Part[] {
    const foreign = element.attributes.find(({ name }) =>
      /^(?!th:|xml(?:ns)?:|xlink:|xsi:|v-|x-)[a-z]+:|^data-(?:sec|layout)-/i.test(name),
    );
    if (foreign || /^(?!th:block$)(?:th|sec|shiro|layout):/.test(element.name))
      throw new Untranslatable(`${(foreign ?? element).name} is not known`);
    const processors = processorsOf(element);
    const replacement = processors.get('replace');
    if (replacement !== undefined) return this.#fragment(replacement, false);
    if (processors.get('remove') === 'all') return [];
    const wrappers = Object.entries(WRAPPERS).filter(([name]) => processors.has(name));
    return wrappers.reduce(
      (body, [name, wrap]) => wrap(processors.get(name) ?? '', body, this.#read),
      this.#own(element, processors, context),
    );
  }

  /** The element itself, without what decides whether and how often it is shown. */
  #own(element: HtmlElement, processors: ReadonlyMap<string, string>, context: Context): Part[] {
    const tag = new StartTag(element, this.#read);
    const marks = [...processors].flatMap(([name, source]) => {
      if (OTHERS.includes(name) || Object.hasOwn(WRAPPERS, name)) return [];
      return this.#attempt(element, `th:${name} is not translated`, source, () => {
        tag.apply(name, source);
        return [];
      });
    });
    const [field, errors] = ['field', 'errors'].map((name) =>
      processors.has(name) ? tag.pathOf(processors.get(name) ?? '') : undefined,
    );
    const errorClass = processors.get('errorclass');
    if (field) tag.bind(field);
    if (errorClass) tag.markErrors(field ?? tag.get('name')?.code ?? "''", this.#read(errorClass).whole());
    if (context.select && element.name === 'option') tag.select(context.select);
    const inner = {
      inline: processors.get('inline') ?? context.inline,
      select: element.name === 'select' ? field : context.select,
    };
    const content = errors
      ? unescaped(`form.messages(${errors}).map(el.escapeXml).join('<br />')`)
      : field && element.name === 'textarea'
        ? escaped(`form.field(${field}).value`)
        : this.#content(element, processors, inner);
    const isOpened = !element.endTag && content.length > 0 && element.ending.includes('/');
    const isBare = context.isBare || element.name === 'th:block' || processors.get('remove') === 'tag';
    const whole = isBare
      ? content
      : [
          ...tag.parts(isOpened ? '>' : element.ending),
          ...content,
          isOpened ? `</${element.name}>` : element.endTag,
          ...tag.after,
        ];
    return [...marks, ...(errors ? around(`if (form.messages(${errors}).length > 0) {`, whole) : whole)];
  }

  #content(element: HtmlElement, processors: ReadonlyMap<string, string>, context: Context): Part[] {
    const [name = '', source = ''] =
      [...processors].find(([key]) => ['text', 'utext', 'insert', 'include'].includes(key)) ?? [];
    if (name === 'insert' || name === 'include') return this.#fragment(source, name === 'include');
    if (name) {
      return this.#attempt(element, `th:${name} is not translated`, source, () => {
        const value = this.#read(source).whole();
        return name === 'text' ? escaped(asText(value)) : this.#raw(element, value);
      });
    }
    const removal = processors.get('remove') ?? 'none';
    if (!['none', 'tag', 'body', 'all-but-first'].includes(removal))
      throw new Untranslatable('its th:remove is computed');
    const first = element.children.find((child) => !('text' in child));
    const isKept = (child: HtmlNode) =>
      removal !== 'body' && (removal !== 'all-but-first' || 'text' in child || child === first);
    return this.#nodes(element.children.filter(isKept), context);
  }

  /** Includes `template :: selector(arguments)`, which becomes a partial of its own. */
  #fragment(source: string, isBare: boolean): Part[] {
    const match = /^([\w/.-]*)\s*(?:::\s*([#.]?[\w-]+)\s*)?(?:\((.*)\))?$/s.exec(
      source.replace(/^~\{(.*)\}$/s, '$1').trim(),
    );
    if (!match) throw new Untranslatable(`the fragment ${source} is computed`);
    const [, template = '', selector, args = ''] = match;
    const path = template === '' || template === 'this' ? this.#path : this.#site.thymeleafPage(template, this.#path);
    const found = selector
      ? findElements(nodesOf(this.#site.textOf(path)), (element) => isSelected(element, selector))
      : [];
    if (selector && !found[0]) throw new Untranslatable(`${path} has no fragment ${selector}`);
    const declared = found[0] && /\((.*)\)/s.exec(processorsOf(found[0]).get('fragment') ?? '')?.[1]?.split(',');
    const variables = /^\s*\w+\s*=(?!=)/.test(args)
      ? this.#read(args).assignments()
      : this.#read(args)
          .values()
          .map((value, index) => [declared?.[index]?.trim() ?? `_${index}`, value] as const);
    const members = variables.map(([name, { code }]) => `${keyOf(name)}: ${code}`).join(', ');
    const name = selector
      ? this.#site.addPartial(
          path,
          `${selector.replace(/^#/, 'id-').replace(/^\./, 'class-')}${isBare ? '-content' : ''}`,
          () => new ThymeleafPage(this.#site, path).#nodes(found, { isBare }),
        )
      : this.#site.templateFor(path);
    return unescaped(
      `include(${literal(name)}, { imported: { ...it.imported, model${members && `: th.scope(model, { ${members} })`} } })`,
    );
  }
}

function isSelected(element: HtmlElement, selector: string): boolean {
  const written = (name: string) => element.attributes.find((attribute) => attribute.name === name)?.value;
  if (selector.startsWith('#')) return written('id') === selector.slice(1);
  if (selector.startsWith('.')) return written('class')?.split(/\s+/).includes(selector.slice(1)) ?? false;
  const processors = processorsOf(element);
  return (
    element.name === selector ||
    (processors.get('fragment') ?? processors.get('ref'))?.replace(/\s*\(.*/s, '') === selector
  );
}
