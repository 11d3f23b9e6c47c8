/** What the runner and tests/support/ways-in.ts tell each other about the file that is running. */
export const waysIn = {};

export function beginRun({ isOverSocket }) {
  Object.assign(waysIn, { isOverSocket, hasRequested: false, isInProcessOnly: false, afterFile: [] });
}

beginRun({ isOverSocket: false });
