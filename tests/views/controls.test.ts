import * as fc from 'fast-check';
import { type DefaultTreeAdapterTypes, parseFragment } from 'parse5';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import * as z from 'zod';
import { folderWith } from '../support/files.js';
import { pageOf } from '../support/handlers.js';
import { inProcessOnly } from '../support/ways-in.js';
import { startPageApp } from './page-app.js';

inProcessOnly();

const Order = z.object({
  name: z.string().min(2, 'Too <short>').optional(),
  password: z.string().optional(),
  note: z.string().optional(),
  gift: z.boolean().optional(),
  size: z.int().optional(),
  tags: z.array(z.string()).optional(),
  due: z.date().optional(),
});

async function html(call: string, { typed = undefined, base = undefined } = {}) {
  return (await (await pageOf(Order, `<%~ ${call} %>`, { base }))(typed)).text;
}

test('an input has its id, its name, and what was typed or else the model has', async () => {
  const call = `field('form.name').input({ class: 'wide', required: true, readonly: false, title: null })`;
  assert.is(
    await html(call, { base: { name: 'Ada' } }),
    '<input type="text" id="name" name="name" class="wide" required value="Ada">',
  );
  assert.match(await html(call, { base: { name: 'Ada' }, typed: 'name=Eve' }), 'value="Eve"');
});

test('a refused control is marked, and names the list of its errors', async () => {
  const call = `field('form.name').input({ 'aria-describedby': 'hint' }) + field('form.name').errorList()`;
  assert.is(
    await html(call, { typed: 'name=A' }),
    '<input type="text" id="name" name="name" aria-describedby="name-errors hint" aria-invalid="true" value="A"><ul id="name-errors" class="errors"><li>Too &lt;short&gt;</li></ul>',
  );
  assert.not.match(await html(call, { typed: 'name=Ada' }), /errors|invalid/);
});

test('a password is never sent back, however the input is written', async () => {
  for (const call of [`'form.password').input(`, `'form.note').input({ TYPE: 'Password', value: 'secret' }`]) {
    const text = await html(`field(${call})`, { typed: 'password=secret&note=secret' });
    assert.match(text, /type="password"/i);
    assert.not.match(text, 'secret');
  }
});

test('a date is written as its type of input needs it', async () => {
  const base = { due: new Date('2024-03-10T02:30Z') };
  assert.match(await html(`field('form.due').input({ type: 'date' })`, { base }), 'value="2024-03-10"');
  assert.match(await html(`field('form.due').input({ type: 'datetime-local' })`, { base }), 'value="2024-03-10T02:30"');
});

test('a checkbox brings the marker by which it can be unticked, unless it is disabled', async () => {
  const [call, base] = [`field('form.gift').checkbox()`, { gift: true }];
  assert.is(
    await html(call, { base }),
    '<input type="checkbox" id="gift" name="gift" value="true" checked><input type="hidden" name="_gift" value="on">',
  );
  assert.not.match(await html(call, { base, typed: '_gift=on' }), 'checked');
  assert.not.match(await html(`field('form.gift').checkbox({ disabled: true })`), '_gift');
});

test('checkboxes with values are the choices of a list', async () => {
  const text = await html(`['a', 'b'].map((value) => field('form.tags').checkbox({ value })).join('')`, {
    typed: 'tags=b',
  });
  assert.equal(text.match(/id="[^>]*>/g), [
    'id="tags-a" name="tags" value="a">',
    'id="tags-b" name="tags" value="b" checked>',
  ]);
});

test('a select and radio buttons take values or labelled values, and mark the chosen ones', async () => {
  const options = `[1, { value: 2, label: 'Two' }]`;
  assert.is(
    await html(`field('form.size').select(${options})`, { base: { size: 2 } }),
    '<select id="size" name="size"><option value="1">1</option><option value="2" selected>Two</option></select>',
  );
  assert.is(
    await html(`field('form.size').radios(${options})`, { typed: 'size=1' }),
    '<label><input type="radio" id="size-0" name="size" value="1" checked> 1</label>\n<label><input type="radio" id="size-1" name="size" value="2"> Two</label>',
  );
  const several = await html(`field('form.tags').select(new Set('abc'), { multiple: true })`, {
    typed: 'tags=a&tags=c',
  });
  assert.equal(several.match(/\w(?=" selected)|_tags/g), ['a', 'c', '_tags']);
});

test('a name that no attribute can have is refused', async () => {
  assert.match(await html(`field('form.name').input({ 'a onclick=x': 1 })`), '"status":500');
});

type Node = DefaultTreeAdapterTypes.Element;

/** What a browser makes of some HTML: each element as its name, its attributes, and its children. */
function treeOf(node: Node) {
  if (node.nodeName === '#text') return node.value;
  const attributes = Object.fromEntries((node.attrs ?? []).map(({ name, value }) => [name, value]));
  return [node.nodeName, attributes, ...node.childNodes.map(treeOf)];
}

test("users' text stays text in every control, attribute, option and json()", async () => {
  const app = await startPageApp({ root: folderWith({ 'views/page.eta': '<%~ it.show(field, json) %>' }) });
  const risky = [
    '"',
    "'",
    '<',
    '>',
    '&',
    '&amp;',
    '</textarea>',
    '</script>',
    '<!--',
    '<script>',
    '\n',
    '\u2028',
    '$&',
    ' ',
    '\\',
    '😀',
  ];
  const texts = fc.string({
    unit: fc.oneof(fc.constantFrom(...risky), fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 })),
    minLength: 1,
  });
  const property = fc.asyncProperty(texts, async (text) => {
    const show = (field, json) => {
      const { input, textarea, checkbox, select, radios } = field('form.a');
      const given = { title: text, id: 'a' };
      const options = [text, { value: text, label: text }];
      const controls = [
        input(given),
        textarea(given),
        checkbox({ ...given, value: text }),
        select(options, given),
        radios([text], given),
      ];
      return `${controls.join('')}<script>${json({ [text]: text })}</script><hr>`;
    };
    const [, , ...parsed] = treeOf(parseFragment(await app.text('page', { form: { a: text }, show })));
    const own = { id: 'a', name: 'a', title: text };
    const option = ['option', { value: text, selected: '' }, text];
    const [[, , script], last] = parsed.splice(-2);
    assert.equal([JSON.parse(script), last], [{ [text]: text }, ['hr', {}]]);
    assert.equal(parsed, [
      ['input', { ...own, type: 'text', value: text }],
      ['textarea', own, text],
      ['input', { ...own, type: 'checkbox', value: text, checked: '' }],
      ['input', { type: 'hidden', name: '_a', value: 'on' }],
      ['select', own, option, option],
      ['label', {}, ['input', { ...own, id: 'a-0', type: 'radio', value: text, checked: '' }], ` ${text}`],
    ]);
  });
  await fc.assert(property, { seed: 7, numRuns: 200 });
});

test.run();
