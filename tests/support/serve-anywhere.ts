// Serves the default export of the module that the argument names, with the server of whichever runtime runs this.
import process from 'node:process';
import { Hono } from 'hono';

const { default: app } = await import(process.argv[2]);
const address = { hostname: '127.0.0.1', port: 0 };

// Hono 5 has dropped `mount`. The app is an instance of this Hono, or the package has loaded another.
console.log(`Hono ${app instanceof Hono ? ('mount' in app ? 4 : 5) : 'twice'}, Node ${process.versions.node}`);

if ('Bun' in globalThis) console.log(`Listening on ${Bun.serve({ ...address, fetch: app.fetch }).url}`);
else if ('Deno' in globalThis) Deno.serve(address, app.fetch);
else await (await import('hono-webmvc/node')).serve(app, address);
