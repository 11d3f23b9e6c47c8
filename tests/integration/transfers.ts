import * as assert from 'uvu/assert';

const IDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const NOBODY = 99;

export const CREATE_ACCOUNTS = `create table account (id integer primary key, balance integer not null);
  insert into account values ${IDS.map((id) => `(${id}, 1000)`)}`;

export const BALANCES = 'select balance from account order by id';

/**
 * Posts transfers all at once, of which each third fails after its withdrawal, and checks every balance. Gives how many
 * succeeded. Each goes to a higher id, so that all lock their rows in one order and none deadlocks.
 */
export async function assertTransfers(origin: string, count: number, readBalances) {
  const transfers = Array.from({ length: count }, (_, index) => {
    const from = (index % 7) + 1;
    return [from, index % 3 === 0 ? NOBODY : from + 1 + (index % 2), index + 1];
  });
  const headers = { 'content-type': 'application/json' };
  const post = (transfer) => fetch(`${origin}/transfers`, { method: 'POST', headers, body: JSON.stringify(transfer) });
  const statuses = (await Promise.all(transfers.map(post))).map(({ status }) => status);
  assert.equal(
    statuses,
    transfers.map(([, to]) => (to === NOBODY ? 500 : 200)),
  );
  const expected = IDS.map(() => 1000);
  const succeeded = transfers.filter(([, to]) => to !== NOBODY);
  for (const [from, to, amount] of succeeded) {
    expected[from - 1] -= amount;
    expected[to - 1] += amount;
  }
  assert.equal(await readBalances(), expected);
  return succeeded.length;
}
