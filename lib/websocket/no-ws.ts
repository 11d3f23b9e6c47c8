/** What `#ws` is on the runtimes that have WebSockets of their own. */
export const WebSocketServer = undefined;
