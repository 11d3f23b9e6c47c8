import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';

const manifest = readFileSync(join(PROJECT, 'package.json'), 'utf8');
const entries = Object.entries(JSON.parse(manifest).exports).filter(([, { types }]) => types);
const root = folderWith({ 'package.json': '{"type":"module"}', 'node_modules/hono-webmvc/package.json': manifest });
const installed = join(root, 'node_modules/hono-webmvc');
cpSync(join(PROJECT, 'dist/types'), join(installed, 'dist/types'), { recursive: true });
for (const name of ['hono', 'zod']) symlinkSync(join(PROJECT, 'node_modules', name), join(root, 'node_modules', name));

const OPTIONS = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, strict: true, declaration: true };
const program = ts.createProgram(
  entries.map(([, { types }]) => join(installed, types)),
  OPTIONS,
);
const checker = program.getTypeChecker();

const EXPORTS = entries.flatMap(([entry, { types }], index) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(installed, types))))
    .map((alias) => ({
      entry,
      name: `entry${index}.${alias.name}`,
      symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    })),
);

/** These serve apps or their embedded modules, and no library would hand on what they give. */
const NOT_BUILT_ON = ['./testing', './openapi', './languages', './extras'];

const isOurs = ({ declarations }) => declarations?.[0].getSourceFile().fileName.startsWith(installed);
const isPublic = (member) =>
  !(ts.getCombinedModifierFlags(member.declarations[0]) & ts.ModifierFlags.NonPublicAccessibilityModifier);

/** The types that a user can get from an export: its own, and those of its members. */
function typesGivenBy({ name, symbol }) {
  const own = symbol.flags & ts.SymbolFlags.Value ? [`typeof ${name}`] : [];
  if (!(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return own;
  const type = checker.getDeclaredTypeOfSymbol(symbol);
  const applied = type.typeParameters ? `${name}<${type.typeParameters.map(() => 'never')}>` : name;
  const members = type
    .getProperties()
    .filter((member) => isOurs(member) && isPublic(member) && /^[a-z]/.test(member.name));
  return [...own, ...members.map((member) => `${applied}['${member.name}']`)];
}

test('a library can declare whatever an export, or a member of one, gives it', () => {
  const imports = entries.map(([key], index) => `import * as entry${index} from 'hono-webmvc${key.slice(1)}';`);
  const given = 'declare function given<T>(): T extends (...args: never[]) => infer Result ? Awaited<Result> : T;';
  const lines = EXPORTS.filter(({ entry }) => !NOT_BUILT_ON.includes(entry))
    .flatMap(typesGivenBy)
    .map((type, index) => `export const value${index} = given<${type}>();`);
  const file = join(root, 'library.ts');
  writeFileSync(file, [...imports, given, ...lines].join('\n'));
  const library = ts.createProgram([file], OPTIONS);
  const source = library.getSourceFile(file);
  const found = [...library.getSemanticDiagnostics(source), ...library.getDeclarationDiagnostics(source)];
  assert.ok(lines.length > 500);
  const lineOf = ({ start }) => source.text.split('\n')[source.getLineAndCharacterOfPosition(start).line];
  assert.equal(
    found.map((problem) => `${lineOf(problem)} ${ts.flattenDiagnosticMessageText(problem.messageText, ' ')}`),
    [],
  );
});

test('every export has a doc comment', () => {
  const bare = EXPORTS.filter(({ symbol }) => symbol.getDocumentationComment(checker).length === 0);
  assert.equal(
    bare.map(({ name }) => name),
    [],
  );
});

test.run();
