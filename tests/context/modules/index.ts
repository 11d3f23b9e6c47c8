export * as admin from './admin.js';
export { AuditLog, AuditLog as Audit, Helper } from './services.js';
export const VERSION = 1;
