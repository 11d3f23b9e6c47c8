const SIGNALS = ['SIGTERM', 'SIGINT'] as const;
/** A terminal and npm may each pass on one and the same Ctrl-C. */
const REPEAT_WINDOW = 500;

// Signals belong to the process, so its servers share one listener, and it exits when the last has closed.
const closers = new Set<() => Promise<void>>();
let firstSignalAt: number | undefined;

function onSignal(): void {
  if (firstSignalAt !== undefined) {
    if (Date.now() - firstSignalAt > REPEAT_WINDOW) process.exit(1);
    return;
  }
  firstSignalAt = Date.now();
  Promise.allSettled([...closers].map((close) => close())).then((results) => {
    process.exit(results.some(({ status }) => status === 'rejected') ? 1 : 0);
  });
}

/** Has SIGTERM and SIGINT call `close` and then end the process. Returns the way to undo that. */
export function closeOnSignal(close: () => Promise<void>): () => void {
  if (closers.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  closers.add(close);
  return () => {
    closers.delete(close);
    if (closers.size === 0 && firstSignalAt === undefined) for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
