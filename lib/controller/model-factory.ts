import { type Awaitable, andThen, isPromise, mapInOrder } from '../support/awaitable.js';
import { type FlashMapManager, inputFlash, NO_FLASH } from '../view/flash.js';
import type { Attributes } from '../view/model.js';
import type { BeanMethod } from './bean-method.js';
import type { Invocation } from './invocation.js';

export interface ModelMethod extends BeanMethod {
  /** The name in its decorator. */
  readonly attributeName: string | undefined;
  /** The model attributes that its arguments bind over. */
  readonly needs: readonly string[];
}

/** Keeps the order, except that a method waits for those whose attributes it takes. */
function byDependency(methods: readonly ModelMethod[]): ModelMethod[] {
  const isReady = (method: ModelMethod) =>
    !methods.some((other) => other !== method && method.needs.includes(other.attributeName ?? ''));
  const next = methods.find(isReady) ?? methods[0];
  return next ? [next, ...byDependency(methods.filter((method) => method !== next))] : [];
}

function runModelMethod(method: ModelMethod, call: Invocation): Awaitable<void> {
  const { model } = call;
  const name = method.attributeName ?? method.handler.methodName;
  if (method.attributeName !== undefined && model.containsAttribute(name)) return;
  return andThen(method.call(call), (value) => {
    const hasValue = method.attributeName !== undefined || (value !== undefined && value !== model);
    if (hasValue && !model.containsAttribute(name)) model.addAttribute(name, value);
  });
}

/** Fills the model before a controller's handler runs, and keeps its session attributes afterwards. */
export class ModelFactory {
  readonly #methods: readonly ModelMethod[];
  readonly #sessionAttributes: readonly string[];
  readonly #flash: FlashMapManager;

  constructor(methods: readonly ModelMethod[], sessionAttributes: readonly string[], flash: FlashMapManager) {
    this.#methods = byDependency(methods);
    this.#sessionAttributes = sessionAttributes;
    this.#flash = flash;
  }

  get isEmpty(): boolean {
    return this.#methods.length === 0 && !this.keepsAttributes;
  }

  get keepsAttributes(): boolean {
    return this.#sessionAttributes.length > 0;
  }

  /** Flash attributes, then session attributes, then the model methods; the first to give a name keeps it. */
  fill(call: Invocation, takesFlash: boolean): Awaitable<unknown> {
    const flash = takesFlash ? inputFlash(this.#flash, call.request, call.response) : undefined;
    return isPromise(flash) ? flash.then((found) => this.#fillOver(found, call)) : this.#fillOver(flash, call);
  }

  #fillOver(flash: Readonly<Attributes> | undefined, call: Invocation): Awaitable<unknown> {
    if (flash && flash !== NO_FLASH) call.model.addAllAttributes(flash);
    if (this.isEmpty) return undefined;
    return andThen(this.#restore(call), () => mapInOrder(this.#methods, (method) => runModelMethod(method, call)));
  }

  keep({ request, model, sessionStatus }: Invocation): Awaitable<void> {
    const isComplete = sessionStatus?.isComplete === true;
    const names = this.#sessionAttributes.filter((name) => isComplete || model.containsAttribute(name));
    // A handler that has invalidated the session must not see its attributes live on in a new one.
    const isEnded = isComplete || request.exchange.session?.wasInvalidated;
    if (names.length === 0) return;
    return andThen(isEnded ? request.findSession() : request.sessionAccess.findOrCreate(), (session) => {
      for (const name of names) session?.setAttribute(name, isComplete ? undefined : model.getAttribute(name));
    });
  }

  #restore({ request, model }: Invocation): Awaitable<void> {
    if (!this.keepsAttributes) return;
    return andThen(request.findSession(), (session) => {
      for (const name of this.#sessionAttributes) {
        const value = session?.getAttribute(name);
        if (value !== undefined && !model.containsAttribute(name)) model.addAttribute(name, value);
      }
    });
  }
}
