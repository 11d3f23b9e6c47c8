import { Untranslatable } from '../../report.js';
import { DATE_PATTERN, NUMBER_PATTERN } from '../../runtime/formats.js';
import { around, nothing, type Part, statement } from '../eta.js';
import { anyValue, asText, type Expression } from '../expression.js';
import type { Tag, TagTable } from '../tag.js';

const NUMBER_OPTIONS =
  'type pattern currencyCode currencySymbol groupingUsed minIntegerDigits minFractionDigits maxFractionDigits'.split(
    ' ',
  );

function formatted(tag: Tag, value: Expression, options: readonly string[], patterns: RegExp): Part[] {
  const pattern = tag.get('pattern')?.constant;
  if (pattern && (!patterns.test(pattern) || pattern.includes('¤')))
    throw new Untranslatable(`its pattern ${pattern} is not supported`);
  return tag.output(anyValue(`fmt.${tag.element.name}(${value.code}, ${tag.options(options)})`));
}

/** All bundles are read as one here, so a tag that names one only has it copied. */
function useBundle(tag: Tag): Part[] {
  tag.ignore('var', 'scope');
  tag.page.site.addBundle(tag.constant('basename'));
  return statement('fmt.setBundle()');
}

export const FORMAT_TAGS: TagTable = {
  message(tag) {
    tag.ignore('bundle');
    const args = tag.children('fmt:param').map((child) => child.finish(child.valueOrBody().code));
    const key = tag.valueOrBody('key');
    return tag.output({
      code: `el.message(${key.code}${args.length > 0 ? `, [${args.join(', ')}]` : ''})`,
      type: 'markup',
    });
  },
  setBundle(tag) {
    return useBundle(tag);
  },
  bundle(tag) {
    return [...useBundle(tag), ...tag.body()];
  },
  formatNumber(tag) {
    const isCurrency = tag.get('type')?.constant?.toLowerCase() === 'currency' && !tag.has('pattern');
    if (isCurrency && !tag.has('currencyCode') && !tag.has('currencySymbol'))
      throw new Untranslatable("its currency depends on the visitor's country; give it a currencyCode");
    return formatted(tag, tag.valueOrBody(), NUMBER_OPTIONS, NUMBER_PATTERN);
  },
  formatDate: (tag) =>
    formatted(tag, tag.need('value'), ['type', 'pattern', 'dateStyle', 'timeStyle', 'timeZone'], DATE_PATTERN),
  parseNumber(tag) {
    if (tag.constant('type', 'number') !== 'number') throw new Untranslatable('it reads more than a number');
    return formatted(tag, tag.valueOrBody(), ['integerOnly'], /^$/);
  },
  parseDate(tag) {
    tag.ignore('type');
    tag.constant('pattern');
    return formatted(tag, tag.valueOrBody(), ['pattern'], /^(?:yyyy|MM?(?!M)|[dHmsS]|'[^']+'|[^A-Za-z'])+$/);
  },
  setLocale(tag) {
    if (!/^(?:page|request)$/.test(tag.constant('scope', 'page')))
      throw new Untranslatable('a LocaleResolver keeps a locale here');
    return statement(`fmt.setLocale(${tag.need('value').code})`);
  },
  setTimeZone: (tag) => statement(`fmt.timeZone = ${asText(tag.need('value'))}`),
  timeZone: (tag) =>
    around(
      `{ const outer = fmt.timeZone; fmt.timeZone = ${asText(tag.need('value'))}`,
      tag.body(),
      'fmt.timeZone = outer }',
    ),
  requestEncoding(tag) {
    if (!/^utf-?8$/i.test(tag.constant('value', 'UTF-8')))
      throw new Untranslatable('a CharacterEncodingFilter sets that here');
    return nothing();
  },
};
