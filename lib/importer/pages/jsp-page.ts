import type { Value } from '../java/types.js';
import { literal } from '../output/code.js';
import { Untranslatable } from '../report.js';
import { resolvePath } from '../runtime/names.js';
import { nothing, type Part, statement, unescaped } from './eta.js';
import { type Expression, printed, textValue } from './expression.js';
import { ExpressionReader, type Vocabulary } from './expression-reader.js';
import { entryOf } from './expression-tables.js';
import { directivesIn, type Element, type JspNode, readJsp } from './jsp-syntax.js';
import { implicitVariables, Scriptlets } from './scriptlets.js';
import type { Site } from './site.js';
import { Tag, type TagTable } from './tag.js';
import { CORE_TAGS } from './tags/core.js';
import { FORMAT_TAGS } from './tags/format.js';
import { callTagFile, JSP_TAGS } from './tags/jsp.js';
import { FORM_TAGS, SECURITY_TAGS, SPRING_TAGS } from './tags/spring.js';
import { TILES_TAGS } from './tags/tiles.js';

/** By name: how the library's URI ends, and its tags. */
const LIBRARIES: Readonly<Record<string, readonly [uri: RegExp, tags: TagTable]>> = {
  jsp: [/JSP\/Page$/, JSP_TAGS],
  core: [/(?:jstl\/|jakarta\.tags\.)core(?:_rt)?$|\/c(?:-rt)?\.tld$/, CORE_TAGS],
  fmt: [/(?:jstl\/|jakarta\.tags\.)fmt(?:_rt)?$|\/fmt(?:-rt)?\.tld$/, FORMAT_TAGS],
  fn: [/(?:jstl\/|jakarta\.tags\.)functions$|\/fn\.tld$/, {}],
  spring: [/springframework\.org\/tags$|\/spring\.tld$/, SPRING_TAGS],
  form: [/springframework\.org\/tags\/form$|\/spring-form\.tld$/, FORM_TAGS],
  security: [/springframework\.org\/security\/tags$/, SECURITY_TAGS],
  tiles: [/tiles\.apache\.org\/tags-tiles(?:-extras)?$/, TILES_TAGS],
};

/** Signs that what is left out may have ended the page, and so have kept the rest of it from a visitor. */
const ENDING_TAG = /<\w+:(?:redirect|forward)\b|<%[^@=-](?:(?!%>).)*?\b(?:return|throw|response)\b/s;
const ENDING_JAVA =
  /\b(?:return|throw|response|forward)\b|\bif\b.*\bout\.|[(,]\s*(?:request|session|pageContext)\s*[,)]|^[\w.]*(?:check|verify|assert|require|auth)\w*\(/is;
const GUARDING_NAME = /auth|log[io]n|secur|check|permi|role|access|session|guard|require/i;

/** What a page shares with those that it includes statically. */
export interface Shared {
  readonly variables: Map<string, Value>;
  readonly unset: Set<string>;
}

/** One JSP or tag file on its way to a template. */
export class JspPage {
  readonly path: string;
  readonly site: Site;
  readonly variables: Map<string, Value>;
  readonly #shared: Shared;
  readonly #taglibs: ReadonlyMap<string, string>;
  readonly #vocabulary: Vocabulary;
  readonly #scriptlets: Scriptlets;

  constructor(site: Site, path: string, shared: Shared = { variables: implicitVariables(), unset: new Set() }) {
    this.site = site;
    this.path = path;
    this.variables = shared.variables;
    this.#shared = shared;
    this.#taglibs = site.includes.taglibsOf(path);
    const functionPrefixes = [...this.#taglibs.keys()].filter((prefix) => this.libraryOf(prefix) === 'fn');
    this.#vocabulary = { functionPrefixes, markupNames: site.markupNames, unset: shared.unset };
    this.#scriptlets = new Scriptlets(this);
  }

  translate(): Part[] {
    const { site, path } = this;
    const text = site.textOf(path);
    const [declared] = [...directivesIn(text, 'page'), ...directivesIn(text, 'tag')].flatMap(
      ({ isELIgnored }) => isELIgnored ?? [],
    );
    const nodes = readJsp(text, {
      isTag: (prefix) => prefix === 'jsp' || this.#taglibs.has(prefix),
      isXml: /\.(?:jspx|tagx)$/.test(path) || /^\s*(?:<\?xml[^>]*>\s*)?<jsp:root\b/.test(text),
      ignoresEl: declared ? declared === 'true' : site.includes.ignoresEl(path),
    });
    const [before = [], after = []] = site.includes.implicitOf(path);
    const included = (paths: readonly string[]) => paths.flatMap((each) => this.#include(each));
    return [...included(before), ...(this.#onlyForward(nodes) ?? this.parts(nodes)), ...included(after)];
  }

  libraryOf(prefix: string): string | undefined {
    const uri = this.#taglibs.get(prefix) ?? '';
    return prefix === 'jsp' ? 'jsp' : Object.entries(LIBRARIES).find(([, [pattern]]) => pattern.test(uri))?.[0];
  }

  value(node: JspNode): Expression {
    if (node.kind === 'el') return new ExpressionReader(node.source, this.#vocabulary).whole();
    return node.kind === 'expression' ? this.#scriptlets.expression(node.source) : textValue(node.source);
  }

  parts(nodes: readonly JspNode[]): Part[] {
    if (nodes.some(({ kind }) => kind === 'scriptlet')) return this.#scriptlets.parts(nodes);
    return nodes.flatMap((node) => {
      try {
        return this.#node(node);
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        return this.#gapAt(node, error.message);
      }
    });
  }

  /** Leaves the source out. If it may have ended the page, the page answers 501. */
  gap(
    line: number,
    subject: string,
    source: string,
    java = '',
    mayEnd = ENDING_TAG.test(source) || ENDING_JAVA.test(java),
  ): Part[] {
    for (const [, name = ''] of source.matchAll(
      /(?:\bvar\s*=\s*|useBean[^>]*\bid\s*=\s*|setAttribute\(\s*)["'](\w+)/g,
    )) {
      const isLoops = new RegExp(`:for(?:Each|Tokens)[^<]*\\bvar\\s*=\\s*["']${name}\\b`).test(source);
      if (!isLoops) this.#shared.unset.add(name);
    }
    return this.site.mark(this.path, line, subject, source, mayEnd);
  }

  #gapAt(node: JspNode, reason: string): Part[] {
    if (node.kind !== 'element') {
      const source = node.kind === 'el' ? `\${${node.source}}` : node.source;
      return this.gap(node.line, `An expression is not translated: ${reason}`, source, '', false);
    }
    const { prefix, name, children, source, line } = node;
    const subject = `${prefix === '@' ? `The ${name} directive` : `<${prefix}:${name}>`} is not translated: ${reason}`;
    const isForeign = prefix !== '@' && !this.libraryOf(prefix);
    const mayEnd =
      (isForeign && (this.site.hasEndingTags || (children.length === 0 && GUARDING_NAME.test(name)))) ||
      (prefix === '@' && name === 'include');
    return this.gap(
      line,
      children.length > 0 ? `${subject}. Its content stays hidden` : subject,
      source,
      '',
      mayEnd || ENDING_TAG.test(source),
    );
  }

  #node(node: JspNode): Part[] {
    if (node.kind === 'text') return [node.source];
    if (node.kind === 'declaration') throw new Untranslatable('it declares members of a Java class');
    if (node.kind !== 'element') {
      const value = this.value(node);
      if (value.type === 'any' || (value.type === 'text' && !/^(?:el\.contextPath|java\.\w*path)$/i.test(value.code)))
        this.site.noteEscaped(this.path, node.line);
      return printed(value);
    }
    if (node.prefix === '@') return this.#directive(node);
    const tag = new Tag(node, this);
    const folder = /^(?:urn:jsptagdir:)?(\/WEB-INF\/tags(?:\/.*)?)$/.exec(this.#taglibs.get(node.prefix) ?? '')?.[1];
    if (folder && !folder.endsWith('.tld')) return tag.finish(callTagFile(tag, folder));
    const translate = entryOf(LIBRARIES[this.libraryOf(node.prefix) ?? '']?.[1] ?? {}, node.name);
    if (!translate) throw new Untranslatable('the tag is not known');
    return tag.finish(translate(tag));
  }

  #directive(element: Element): Part[] {
    const tag = new Tag(element, this);
    if (element.name === 'include') return this.#include(resolvePath(this.path, tag.constant('file')));
    if (tag.has('extends') || tag.has('dynamic-attributes'))
      throw new Untranslatable('it changes the class of the page');
    const type = element.name === 'page' ? tag.constant('contentType', '').replace(/\s*;.*/s, '') : '';
    return /^[\w.+-]+\/[\w.+-]+$/.test(type) && type.toLowerCase() !== 'text/html'
      ? statement(`el.response.setContentType(${literal(type)})`)
      : nothing();
  }

  #include(path: string): Part[] {
    return unescaped(`include(${literal(this.site.includeStatically(path, this.#shared))})`);
  }

  /** A page that does nothing but forward to a controller becomes a handler that does so. */
  #onlyForward(nodes: readonly JspNode[]): Part[] | undefined {
    const [only, other] = nodes.filter((node) =>
      node.kind === 'element' ? node.prefix !== '@' || node.name === 'include' : node.kind !== 'text',
    );
    if (
      other ||
      only?.kind !== 'element' ||
      `${only.prefix}:${only.name}` !== 'jsp:forward' ||
      only.children.some(({ kind }) => kind !== 'text')
    )
      return undefined;
    const [target, more] = only.attributes.get('page') ?? [];
    if (target?.kind !== 'text' || more || !this.site.addForward(this.path, resolvePath(this.path, target.source)))
      return undefined;
    return statement('/* The handler for this page in container.ts forwards, as a template cannot. */ el.notPorted()');
  }
}
