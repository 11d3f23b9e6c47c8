import { once } from 'node:events';
import { get } from 'node:http';
import { suite } from 'uvu';

/** Runs the tests that `declare` declares against one server, which has had no request before the first. */
export function suiteWithServer(title: string, start, declare) {
  const test = suite(title);
  const running = { server: undefined };
  test.before(async () => {
    running.server = await start();
  });
  test.after(() => running.server.stop());
  declare(test, () => running.server);
  test.run();
}

/** Sends a request, and resets its connection once `isReached` has settled. workerd overlooks a gentler leave. */
export async function requestAndLeave(url: string, isReached: () => Promise<unknown>) {
  const request = get(url, { agent: false });
  await isReached();
  request.socket.resetAndDestroy();
  await once(request, 'error');
}
