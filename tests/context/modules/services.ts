import { Service } from 'hono-webmvc';

@Service()
export class AuditLog {}

export class Helper extends AuditLog {}
