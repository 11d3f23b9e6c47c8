/**
 * The conformance cases that a runtime answers before the app sees them, by runtime and then by id. Each has its
 * reason, and a piece of what run.mjs prints for it. A listed case that passes, or fails in another way, is a failure.
 * Today every runtime passes every case.
 */
export const ANSWERED_BY_RUNTIME: Record<string, Record<string, { reason: string; failure: string }>> = {};
