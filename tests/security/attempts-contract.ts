import * as assert from 'uvu/assert';

/** What every counter of failed logins must do. `make` takes its options. */
export function checkLoginAttempts(test, make) {
  test('of parallel attempts only the allowed number begin, and the others learn how long to wait', async () => {
    const attempts = make({});
    const waits = await Promise.all(Array.from({ length: 30 }, () => attempts.begin('parallel')));
    assert.is(waits.filter((wait) => wait === 0).length, 10);
    assert.is(waits.filter((wait) => wait >= 890 && wait <= 900).length, 20);
    assert.is(await attempts.begin('another'), 0);
  });

  test('forgiving takes back one attempt, and never more than there are', async () => {
    const attempts = make({ maxFailures: 2, period: 60 });
    await attempts.forgive('forgiven');
    assert.equal([await attempts.begin('forgiven'), await attempts.begin('forgiven')], [0, 0]);
    await attempts.forgive('forgiven');
    assert.is(await attempts.begin('forgiven'), 0);
    const wait = await attempts.begin('forgiven');
    assert.ok(wait > 50 && wait <= 60);
  });
}
