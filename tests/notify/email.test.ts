import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { EmailNotificationService, NotifyingExceptionResolver } from 'hono-webmvc';
import { createTransport } from 'nodemailer';
import { SMTPServer } from 'smtp-server';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { StorageError, startFailingApp } from './failing-app.js';

const ADDRESSES = { from: 'app@example.com', to: 'ops@example.com' };
const inbox = [];

const smtp = new SMTPServer({
  disabledCommands: ['AUTH', 'STARTTLS'],
  disableReverseLookup: true,
  onRcptTo: ({ address }, _session, done) => done(address.startsWith('unknown') ? new Error('No such mailbox') : null),
  async onData(stream, { envelope }, done) {
    const [head, ...body] = (await text(stream)).split('\r\n\r\n');
    inbox.push({
      recipients: envelope.rcptTo.map(({ address }) => address),
      headers: head.replaceAll('\r\n ', ' ').split('\r\n'),
      body: fromQuotedPrintable(body.join('\r\n\r\n')),
    });
    done();
  },
});
await once(smtp.listen(0, '127.0.0.1'), 'listening');
const transport = createTransport(
  { host: '127.0.0.1', port: smtp.server.address().port },
  { textEncoding: 'quoted-printable' },
);

function fromQuotedPrintable(encoded: string) {
  const bytes = encoded
    .replaceAll('=\r\n', '')
    .replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

/** Throws the errors, and gives what reached the mail server. */
async function mailsFor(template, ...errors) {
  const service = new EmailNotificationService(transport, { ...ADDRESSES, ...template });
  const resolver = new NotifyingExceptionResolver().addPriority(Error, 'high').addNotificationService('high', service);
  const app = await startFailingApp(resolver.setDefaultErrorView('sorry'));
  for (const error of errors) assert.is(await (await app.fail(error, '?token=hunter2')).text(), 'Sorry');
  await app.close();
  return { mails: inbox.splice(0), log: app.log };
}

test.after(() => new Promise((resolve) => smtp.close(resolve)));

test('the default mail names the error, the request and the causes', async () => {
  const error = new StorageError('No disk', { cause: new RangeError('磁盘已满') });
  const [{ recipients, headers, body }] = (await mailsFor({}, error)).mails;
  assert.equal(recipients, ['ops@example.com']);
  assert.ok(headers.includes('Subject: [high] StorageError: No disk'), headers.join('\n'));
  assert.match(body, /^GET \/fail\/0 failed at \d{4}-.*Z\./);
  assert.match(body, /No disk\r\n +at .*email\.test.*Caused by: RangeError: 磁盘已满/s);
  assert.not.match(body, 'hunter2');
});

test('the template gives the recipients and the texts, afresh for each error', async () => {
  const template = { cc: ['dev@example.com'], bcc: 'audit@example.com', text: '{message} ({suppressed}) {unknown}' };
  const { mails } = await mailsFor(template, new Error('one'), new Error('two {stack} $&'));
  assert.equal(mails.map(({ body }) => body.trim()).sort(), ['one (0) {unknown}', 'two {stack} $& (0) {unknown}']);
  assert.equal(mails[0].recipients, ['ops@example.com', 'dev@example.com', 'audit@example.com']);
});

test("an error's message stays text in the subject, the body and the HTML", async () => {
  const message = '<b>\r\nBcc: other@example.com\r\n.\r\nQUIT';
  const { mails } = await mailsFor(
    { subject: '{message}', text: '{message}', html: '<p>{message}</p>' },
    new Error(message),
  );
  const [{ recipients, headers, body }] = mails;
  assert.equal(recipients, ['ops@example.com']);
  assert.ok(headers.includes('Subject: <b> Bcc: other@example.com . QUIT'), headers.join('\n'));
  assert.match(body, message);
  assert.match(body, '<p>&lt;b&gt;');
});

test('a long message is cut short in the subject', async () => {
  const { mails } = await mailsFor({ subject: '{message}' }, new Error('word '.repeat(1000)));
  assert.ok(mails[0].headers.find((line) => line.startsWith('Subject: word')).length < 220);
});

test('a flood of one error sends three mails', async () => {
  const { mails } = await mailsFor({}, ...Array.from({ length: 100 }, (_, index) => new Error(`Row ${index}`)));
  assert.is(mails.length, 3);
});

test('a mail that the server refuses is logged', async () => {
  const { mails, log } = await mailsFor({ to: 'unknown@example.com' }, new Error('one'));
  assert.equal(mails, []);
  assert.match(log.errors[1].error.message, 'No such mailbox');
});

test.run();
