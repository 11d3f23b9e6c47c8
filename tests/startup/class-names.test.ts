import * as webmvc from 'hono-webmvc';
import { test } from 'uvu';
import * as assert from 'uvu/assert';

test('each exported class has its own name, which messages and stack traces show', () => {
  const classes = Object.entries(webmvc).filter(([, value]) => /^class\b/.test(String(value)));
  assert.ok(classes.length > 0);
  assert.equal(
    classes.filter(([name, type]) => type.name !== name).map(([, type]) => type.name),
    [],
  );
});

test.run();
