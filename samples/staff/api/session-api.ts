import {
  DeleteMapping,
  inject,
  PostMapping,
  RequestMapping,
  ResponseStatus,
  ResponseStatusException,
  RestController,
  requestBody,
  WebRequest,
} from 'hono-webmvc';
import { ApiResponse } from 'hono-webmvc/openapi';
import { Credentials } from '../domain/credentials.js';
import { LoginService } from '../services/index.js';

@RestController()
@RequestMapping('/session')
export class SessionApi {
  readonly #logins = inject(LoginService);

  @PostMapping({ consumes: 'application/json' }, requestBody(Credentials), WebRequest)
  @ResponseStatus(204)
  @ApiResponse({ status: 401 })
  async signIn(credentials: Credentials, request: WebRequest): Promise<void> {
    const isSignedIn = await this.#logins.signIn(request, credentials);
    if (!isSignedIn) throw new ResponseStatusException(401, 'The username or the password is wrong');
  }

  @DeleteMapping('', WebRequest)
  @ResponseStatus(204)
  signOut(request: WebRequest): Promise<void> {
    return this.#logins.signOut(request);
  }
}
