import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { addPackages } from '../cli/project.js';
import { folderWith, PROJECT } from '../support/files.js';

const RELEASED_SETTINGS = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noImplicitOverride: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  target: 'es2022',
  module: 'nodenext',
  lib: ['es2023', 'esnext.disposable', 'esnext.decorators', 'dom', 'dom.iterable', 'dom.asynciterable'],
  types: ['node'],
  skipLibCheck: true,
};

/** A project that has the released staff sample in `staff/`, and today's package installed. */
export function releasedStaffProject() {
  const folder = folderWith({
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({
      compilerOptions: RELEASED_SETTINGS,
      include: ['staff'],
      exclude: ['**/*.test.ts'],
    }),
  });
  cpSync(join(PROJECT, 'tests/fixtures/released/staff'), join(folder, 'staff'), { recursive: true });
  return addPackages(folder);
}
