import { Exchange } from '../exchange/exchange.js';
import type { Inbound } from '../exchange/inbound.js';
import type { RequestTarget } from '../http/path/request-path.js';
import type { PlainResponse } from '../http/response/plain-response.js';
import { type Awaitable, ignore, isPromise } from '../support/awaitable.js';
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
    const answer = running ? undefined : endRequest(passage);
    if (answer && !isPromise(answer)) return answer;
    const finished = this.#finishLater(passage, running, answer);
    // Workers would stop the handler at its next await if the client left, and its beans would never close.
    if (this.deployment.settings.platform.isEdge) inbound.executionContext?.waitUntil(finished.catch(ignore));
    return finished;
  }

  async #finishLater(passage: Passage, running: Awaitable<void>, ending: Promise<Answer> | undefined): Promise<Answer> {
    const { work } = this.deployment;
    work.begin();
    try {
      await running;
      const answer = ending ?? endRequest(passage);
      return isPromise(answer) ? await answer : answer;
    } finally {
      work.finish();
    }
  }
}
