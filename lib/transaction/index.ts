export { type TransactionOptions, UnexpectedRollbackException } from './transaction.js';
export { TransactionManager } from './transaction-manager.js';
export { Transactional, type TransactionalOptions } from './transactional.js';
