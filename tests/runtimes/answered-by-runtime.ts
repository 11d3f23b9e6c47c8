export const ANSWERED_BY_RUNTIME = {};
