import { literal, memberOf, operand } from '../../output/code.js';
import { Untranslatable } from '../../report.js';
import { type Part, statement, unescaped } from '../eta.js';
import { markupOf, type Tag, type TagTable } from '../tag.js';
import { type Layout, layoutArguments } from '../tiles.js';

function attributeOf(tag: Tag): string {
  tag.ignore('ignore', 'flush', 'classname');
  return `el.tiles${memberOf(tag.constant('name'))}`;
}

function inserted(tag: Tag, layout: Layout): Part[] {
  const { tiles } = tag.page.site;
  tag.ignore('flush');
  const own = tag.children('tiles:putAttribute').map((child) => {
    child.ignore('cascade');
    const [type, value] = [child.constant('type', ''), child.get('value') ?? markupOf(child.body())];
    const code = value.constant === undefined ? value.code : tiles.attributeCode(value.constant, type);
    return child.finish([child.constant('name'), code] as const);
  });
  return unescaped(`include(${layoutArguments({ ...layout, attributes: new Map([...layout.attributes, ...own]) })})`);
}

function imported(tag: Tag, attribute: string): Part[] {
  return statement(`${tag.variable(tag.has(attribute) ? attribute : 'name')} = ${attributeOf(tag)}`);
}

export const TILES_TAGS: TagTable = {
  insertAttribute(tag) {
    const fallback = tag.has('defaultValue')
      ? ` ?? ${operand(tag.page.site.tiles.attributeCode(tag.constant('defaultValue'), ''))}`
      : '';
    return unescaped(`el.insert(${attributeOf(tag)}${fallback}, include)`);
  },
  getAsString: (tag) => unescaped(`el.html(${attributeOf(tag)})`),
  useAttribute: (tag) => imported(tag, 'id'),
  importAttribute: (tag) =>
    tag.has('name') ? imported(tag, 'toName') : statement('Object.assign(el.pageScope, el.tiles)'),
  insertDefinition(tag) {
    const layout = tag.page.site.tiles.layoutOf(tag.constant('name'));
    if (!layout) throw new Untranslatable('no file has that definition');
    return inserted(tag, layout);
  },
  insertTemplate: (tag) =>
    inserted(tag, { template: literal(tag.page.site.templateFor(tag.constant('template'))), attributes: new Map() }),
};
