// Serves the default export of the module that APP_MODULE names, as the manual says to on whichever runtime runs this.
import process from 'node:process';
import { Hono } from 'hono';

const { default: app } = await import(process.env.APP_MODULE);
const address = { hostname: '127.0.0.1', port: 0 };

// Hono 5 has dropped `mount`. The app is an instance of this Hono, unless the package has loaded another.
console.log(`Hono ${app instanceof Hono ? ('mount' in app ? 4 : 5) : 'twice'}, Node ${process.versions.node}`);

if (!('Bun' in globalThis || 'Deno' in globalThis)) await (await import('hono-webmvc/node')).serve(app, address);

// Bun reads the address from the default export, and `deno serve` from its flags.
export default Object.assign(app, address);
