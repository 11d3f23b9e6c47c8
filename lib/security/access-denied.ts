import { ResponseStatusException } from 'hono-webmvc';

/** A refusal by a rule, by `@Secured` or `@PreAuthorize`, or by `principal()`: 401 for the anonymous, else 403. */
export class AccessDeniedException extends ResponseStatusException {
  override name = 'AccessDeniedException';

  constructor(status: 401 | 403 = 403, reason = status === 401 ? 'You need to sign in' : 'Access is denied') {
    super(status, reason);
  }
}
