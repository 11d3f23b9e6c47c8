import type { output } from 'zod/v4/core';
import type { BindingResult } from '../binding/binding-result.js';
import { planCommand } from '../binding/command-binder.js';
import { MissingRequestValueException } from '../binding/errors.js';
import type { Schema } from '../schema/inspect.js';
import { isPromise } from '../support/awaitable.js';
import { dispatchContextOf } from '../view/dispatch-context.js';
import { Argument, type ArgumentReader, type ArgumentSetup } from './argument.js';
import type { Invocation } from './invocation.js';

function commandArgument<T>(name: string, schema: Schema, givesResult: boolean): Argument<T> {
  const compile = ({ formatters, sessionAttributes }: ArgumentSetup): ArgumentReader => {
    const bind = planCommand(name, schema, formatters, givesResult);
    const isInSession = sessionAttributes.includes(name);
    const join = ({ request, model }: Invocation, result: BindingResult<unknown>) => {
      const context = dispatchContextOf(request);
      context.bindingResults = (context.bindingResults ?? new Map()).set(name, result);
      model.addAttribute(name, result.partial);
      return givesResult ? result : result.value;
    };
    return (call) => {
      const { request, model } = call;
      if (isInSession && !model.containsAttribute(name)) {
        throw new MissingRequestValueException(
          name,
          `The session has expired: "${name}" is no longer in it. Start again`,
        );
      }
      const bound = bind(request, model.getAttribute(name));
      return isPromise(bound) ? bound.then((result) => join(call, result)) : join(call, bound);
    };
  };
  return new Argument({ kind: 'command', name, schema, compile });
}

/**
 * An object bound from parameters, path variables and files, over the model's or the session's attribute of that name.
 * It joins the model. If it is not valid, the request gets a 400.
 * @example
 * \@GetMapping('/orders', modelAttribute('search', z.object({ text: z.string().default('') })))
 * list(search: { text: string }) { return 'orders/list'; }
 */
export function modelAttribute<S extends Schema>(name: string, schema: S): Argument<output<S>> {
  return commandArgument(name, schema, false);
}

/**
 * Like `modelAttribute`, but the handler gets the errors, and can show the form again.
 * @example
 * \@PostMapping('/signup', bindingResult('signup', Signup))
 * submit(form: BindingResult<z.output<typeof Signup>>) { return form.hasErrors ? 'signup' : 'redirect:/welcome'; }
 */
export function bindingResult<S extends Schema>(name: string, schema: S): Argument<BindingResult<output<S>>> {
  return commandArgument(name, schema, true);
}
