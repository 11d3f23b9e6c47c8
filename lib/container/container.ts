import { Exchange } from '../exchange/exchange.js';
import type { Inbound, PlainResponse } from '../exchange/inbound.js';
import type { RequestTarget } from '../http/path/request-path.js';
import { type Awaitable, isPromise } from '../support/awaitable.js';
import type { Deployment } from './deployment.js';
import { Passage } from './passage.js';
import { endRequest } from './response-end.js';

export type Answer = Response | PlainResponse;

/** Takes requests to the servlets of a started application. */
export class Container {
  readonly deployment: Deployment;

  constructor(deployment: Deployment) {
    this.deployment = deployment;
  }

  /** @param rawPath the part of the target's path after the context path */
  open(inbound: Inbound, target: RequestTarget, rawPath: string): Passage {
    const { deployment } = this;
    const within = rawPath === target.rawPath ? target : { rawPath, query: target.query };
    return new Passage(
      deployment,
      new Exchange(deployment, inbound, target),
      deployment.mappings.destinationOf(within),
    );
  }

  serve(inbound: Inbound, target: RequestTarget, rawPath: string): Awaitable<Answer> {
    const passage = this.open(inbound, target, rawPath);
    const running = passage.run();
    const answer = running ? running.then(() => endRequest(passage)) : endRequest(passage);
    if (!isPromise(answer)) return answer;
    const { work, settings } = this.deployment;
    work.begin();
    const finished = answer.then(work.finish, work.finish);
    // Workers would stop the handler at its next await if the client left, and its beans would never close.
    if (settings.platform.isEdge) inbound.executionContext?.waitUntil(finished);
    return answer;
  }
}
