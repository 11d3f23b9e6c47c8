import { html } from 'hono/html';
import type { WebRequest } from 'hono-webmvc';

/** The built-in page. It has no style or script, which a Content-Security-Policy might forbid. */
export function loginPage(request: WebRequest, action: string): string {
  const says = (name: string) => request.getParameter(name) !== undefined;
  return String(html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Sign in</title>
<main>
<h1>Sign in</h1>
${says('error') && html`<p role="alert">The name or the password is wrong.</p>`}
${says('logout') && html`<p role="status">You have signed out.</p>`}
<form method="post" action="${action}">
<p><label for="username">Name</label><br>
<input id="username" name="username" autocomplete="username" autocapitalize="none" required autofocus></p>
<p><label for="password">Password</label><br>
<input id="password" name="password" type="password" autocomplete="current-password" required></p>
<p><button type="submit">Sign in</button></p>
</form>
</main>
</html>
`);
}
