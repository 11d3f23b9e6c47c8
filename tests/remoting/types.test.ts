import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, PROJECT } from '../support/files.js';

/** Each line under a `@ts-expect-error` must not compile, and all the others must. */
const CASES = `
import * as z from 'zod';
import * as mini from 'zod/mini';
import { GetMapping, ProblemDetail, ResponseEntity, ResponseSchema, token, webSocket, type Class } from 'hono-webmvc';
import { createClient } from 'hono-webmvc/client';
import { remote } from 'hono-webmvc/remoting';

interface User { id: number; name: string; hash: string; born: Date; tags: readonly string[]; nick?: string }
declare const user: User;
type Tree = { value: bigint; children: Tree[] };
export class Users {
  #rows: User[] = [];
  size = 1;
  search(query: { text: string; page: number }, limit?: number): User[] { return this.#rows }
  async get(id: number): Promise<User> { return user }
  async find(id: number): Promise<User | undefined> { return user }
  async save(name: string, born: Date): Promise<void> {}
  async *watch(): AsyncGenerator<User> {}
  async feed(): Promise<AsyncIterable<Date | undefined>> { throw 1 }
  odd() { return { set: new Set([1]), map: new Map([['a', new Date()]]), pair: [1, undefined] as const, tree: {} as Tree, run() {} } }
  sum(...numbers: number[]) { return numbers.length }
  private secret() {}
}
const Query = z.object({ text: z.string(), page: z.int().default(1) });
const Public = z.object({ id: z.int(), name: z.string(), tags: z.array(z.string()) });
export const RemoteUsers = remote('/users', Users, {
  search: [Query, z.int().optional()],
  get: { args: [z.string().transform(Number)], returns: Public },
  find: { args: [mini.int()] },
  save: [z.string(), z.date()],
  watch: { args: [], returns: Public },
  feed: [],
  odd: [],
  sum: [z.int(), z.int().default(1)],
});
export const listed: Class[] = [RemoteUsers, remote('/clock', token<{ now(): Date }>('Clock'), { now: [] })];
export class Extended extends RemoteUsers {}
remote('/', Users, { search: [Query], find: { args: [z.int()], returns: Public.optional() } });

// @ts-expect-error a schema of another type
remote('/', Users, { get: [z.string()] });
// @ts-expect-error the same beside returns
remote('/', Users, { get: { args: [z.string()], returns: Public } });
// @ts-expect-error a schema that lacks a field
remote('/', Users, { search: [z.object({ text: z.string() })] });
// @ts-expect-error an optional schema for a required parameter
remote('/', Users, { get: [z.int().optional()] });
// @ts-expect-error too few schemas
remote('/', Users, { save: [z.string()] });
// @ts-expect-error too many
remote('/', Users, { get: [z.int(), z.int()] });
// @ts-expect-error a method that the bean lacks
remote('/', Users, { get: [z.int()], remove: [] });
// @ts-expect-error a private method
remote('/', Users, { secret: [] });
// @ts-expect-error a field
remote('/', Users, { size: [] });
// @ts-expect-error returns has a field that the result lacks
remote('/', Users, { get: { args: [z.int()], returns: z.object({ email: z.string() }) } });
// @ts-expect-error returns does not take an absent result
remote('/', Users, { find: { args: [z.int()], returns: Public } });
// @ts-expect-error returns does not fit the items
remote('/', Users, { watch: { args: [], returns: z.array(Public) } });

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(value: Actual, ...proof: Same<Actual, Expected> extends true ? [] : [never]) => void;

const users = createClient<typeof RemoteUsers>('/users', { fetch, headers: { a: 'b' } });
const [found] = await users.search({ text: 'a' });
is<{ id: number; name: string; hash: string; born: string; tags: string[]; nick?: string }>()(found!);
is<{ id: number; name: string; tags: string[] }>()(await users.get('1'));
is<string | undefined>()((await users.find(1))?.born);
is<Promise<undefined>>()(users.save('a', new Date()));
for await (const item of users.watch()) is<string>()(item.name);
for await (const item of users.feed()) is<string | null>()(item);
const odd = await users.odd();
is<number[]>()(odd.set);
is<Record<string, string>>()(odd.map);
is<[1, null]>()(odd.pair);
is<string>()(odd.tree.children[0]!.value);
await users.search({ text: 'a', page: 2 }, 5);
await users.sum(1);

// @ts-expect-error a method that is not exposed
createClient<typeof Narrow>('/').search({ text: 'a' });
const Narrow = remote('/', Users, { get: [z.int()] });
// @ts-expect-error a wrong argument
users.search({ text: 1 });
// @ts-expect-error the schema's output in place of its input
users.get(1);
// @ts-expect-error a missing argument
users.save('a');
// @ts-expect-error one too many
users.find(1, 2);
// @ts-expect-error a field that returns removes
(await users.get('1')).hash;
// @ts-expect-error the same of an item
for await (const item of users.watch()) item.hash;
// @ts-expect-error a date is text
found!.born.getTime();
// @ts-expect-error JSON has no methods
odd.run;

export class Handlers {
  @ResponseSchema(Public) plain() { return user }
  @ResponseSchema(z.array(Public)) async list(id: number): Promise<readonly User[]> { return [] }
  @ResponseSchema(Public) entity(id: number) { return id ? ResponseEntity.ok(user) : ResponseEntity.notFound() }
  @ResponseSchema(Public) maybe(given?: User) { return ResponseEntity.of(given) }
  @ResponseSchema(Public) problem(id: number) { return id ? user : new ProblemDetail(404) }
  @ResponseSchema(Public) async *stream() { yield user }
  @GetMapping('/') socket() { return webSocket({ onMessage: async (event, socket) => socket.send(String(event.data)) }) }
  // @ts-expect-error a field is missing
  @ResponseSchema(Public) lacking() { return { id: 1 } }
  // @ts-expect-error it may be absent
  @ResponseSchema(Public) async absent(): Promise<User | undefined> { return user }
  // @ts-expect-error an entity of another type
  @ResponseSchema(Public) other() { return ResponseEntity.ok({ id: '1', name: 'a', tags: [] }) }
  // @ts-expect-error items of another type
  @ResponseSchema(Public) async *numbers() { yield 1 }
  // @ts-expect-error a Response cannot be checked
  @ResponseSchema(Public) response() { return Response.json(user) }
}
`;

test('the compiler holds exposures against the bean, calls against the exposure, and handlers against their schema', () => {
  const compilerOptions = {
    rootDir: '.',
    noUnusedLocals: false,
    declaration: true,
    paths: {
      'hono-webmvc': [join(PROJECT, 'dist/types/initializers/index.d.ts')],
      'hono-webmvc/*': [join(PROJECT, 'dist/types/lib/*/index.d.ts')],
    },
  };
  const cwd = folderWith({
    'package.json': '{"type":"module"}',
    'tsconfig.json': JSON.stringify({ extends: join(PROJECT, 'tsconfig.json'), include: ['*'], compilerOptions }),
    'cases.ts': CASES,
  });
  symlinkSync(join(PROJECT, 'node_modules'), join(cwd, 'node_modules'));
  const tsc = spawnSync(process.execPath, [join(PROJECT, 'node_modules/typescript/bin/tsc')], {
    cwd,
    encoding: 'utf8',
  });
  assert.equal([tsc.stdout + tsc.stderr, tsc.status], ['', 0]);
});

test.run();
