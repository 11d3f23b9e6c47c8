import { responseStatus } from '../java/annotations.js';
import { type Annotation, annotationOf, type JavaClass, type Method } from '../java/classes.js';
import { classNamesOf } from '../java/constants.js';
import { decapitalize } from '../java/data-classes.js';
import { WEB_STEREOTYPES } from '../java/stereotypes.js';
import { block, type Code, callOf, literal, literals, paragraphs, quoted } from '../output/code.js';
import { byGenerality } from '../output/placeholders.js';
import { type Kind, Untranslatable } from '../report.js';
import { resolved } from '../values.js';
import { Arguments, type Site } from './arguments.js';
import { Body, type Role } from './bodies.js';
import { guardsOf } from './guards.js';
import { decoratorFor, type Mapping } from './mappings.js';

/** What is known of a controller from outside its class. */
export interface Placement {
  readonly name: string;
  readonly routes: ReadonlyMap<Method, Mapping>;
  /** Notes on the handlers that have no route. */
  readonly notes: Code;
  /** Why all of its methods stay closed. */
  readonly guards: readonly string[];
  /** The classes whose `@InitBinder` and `@ModelAttribute` methods run for its handlers. */
  readonly advisers: readonly JavaClass[];
  /** For advice: the names of the controllers that it is limited to. */
  readonly advised: readonly string[] | undefined;
  /** Whether one of those `@ModelAttribute` methods is closed. */
  isBlocked(): boolean;
}

interface Member {
  readonly method: Method;
  readonly role: Role;
  readonly args: Arguments;
  readonly decorator: (specs: readonly string[]) => Code;
  /** What it does while it is closed. */
  readonly refusal: string;
  readonly opening?: Code;
}

const CORS_LISTS = {
  origins: ['value', 'origins'],
  methods: ['methods'],
  allowedHeaders: ['allowedHeaders'],
  exposedHeaders: ['exposedHeaders'],
};

/** One controller or advice class on its way to TypeScript. */
export class ControllerClass {
  /** Whether a `@ModelAttribute` method is closed, and with it every handler that it runs for. */
  blocks = false;
  readonly #site: Site;
  readonly #placement: Placement;
  readonly #annotations: { annotations: Annotation[] };
  readonly #names = new Set(['constructor']);

  constructor(site: Site, placement: Placement) {
    this.#site = site;
    this.#placement = placement;
    this.#annotations = {
      annotations: site.translation.java.lineage(site.controller).flatMap((type) => type.annotations),
    };
  }

  code(): Code {
    const { translation, controller } = this.#site;
    const { name, routes, notes } = this.#placement;
    const methods = translation.java.methodsOf(controller);
    const isRouted = (method: Method) => method.annotations.some((annotation) => annotation.name.endsWith('Mapping'));
    const attributes = methods.filter((method) => annotationOf(method, 'ModelAttribute') && !isRouted(method));
    const prefix = this.#prefix();
    const members = paragraphs(
      notes,
      ...attributes.map((method) => this.#attempt(method, () => this.#modelAttribute(method))),
      ...[...routes].map(([method, mapping]) => this.#handler(method, mapping, prefix)),
      ...this.#exceptionHandlers(methods.filter((method) => annotationOf(method, 'ExceptionHandler'))),
    );
    return [...this.#classDecorators(prefix), ...block(`export class ${name}`, members)];
  }

  /** The class's own path, if all of its handlers' paths start with it. */
  #prefix(): string {
    const paths = [...this.#placement.routes.values()].flatMap(({ patterns }) => patterns.map(({ source }) => source));
    const written = annotationOf(this.#annotations, 'RequestMapping')?.values.get('value')?.text ?? '';
    const prefix = `/${/^"\/?([\w/-]*\w)\/?"$/.exec(written)?.[1]}`;
    return paths.length > 0 && paths.every((path) => `${path}/`.startsWith(`${prefix}/`)) ? prefix : '';
  }

  #attempt(place: Method | JavaClass, translate: () => Code): Code {
    return this.#site.translation.report.attempt(place, `An annotation of ${place.name}`, translate);
  }

  #classDecorators(prefix: string): Code {
    const { translation, controller } = this.#site;
    const { advised } = this.#placement;
    const listing = (name: string, ...elements: string[]) =>
      this.#attempt(controller, () => {
        const texts = translation.constants.texts(annotationOf(this.#annotations, name), ...elements);
        return texts.length > 0 ? [`@${name}(${literals(texts.map(resolved))})`] : [];
      });
    const stereotype = annotationOf(this.#annotations, ...WEB_STEREOTYPES)?.name ?? 'Controller';
    return [
      `@${stereotype}(${advised ? `{ assignableTypes: [${advised.join(', ')}] }` : ''})`,
      ...listing('Profile', 'value'),
      ...listing('SessionAttributes', 'value', 'names'),
      ...(prefix ? [`@RequestMapping(${literal(prefix)})`] : []),
    ];
  }

  /** The decorators that say how the result is sent. Those of the class count for each method. */
  #answering(method: Method): { role: Role; decorators: Code } {
    const { constants } = this.#site.translation;
    const find = (...names: string[]) => annotationOf(method, ...names) ?? annotationOf(this.#annotations, ...names);
    const [status, isRest] = [find('ResponseStatus'), find('RestController', 'RestControllerAdvice')];
    const decorators = find('ResponseBody') && !isRest ? ['@ResponseBody()'] : [];
    if (status) decorators.push(responseStatus(status, constants));
    const cors = annotationOf(method, 'ExceptionHandler') ? undefined : find('CrossOrigin');
    if (cors) decorators.push(...this.#attempt(method, () => [this.#crossOrigin(cors)]));
    return { role: isRest || find('ResponseBody') ? 'body' : 'view', decorators };
  }

  #crossOrigin(annotation: Annotation): string {
    const { constants } = this.#site.translation;
    const texts = (...names: string[]) => constants.texts(annotation, ...names).map(resolved);
    const lists = Object.entries(CORS_LISTS).filter(([, names]) => texts(...names).length > 0);
    const hasCredentials = texts('allowCredentials')[0] === 'true';
    if (annotation.values.has('originPatterns') || (hasCredentials && (texts('value', 'origins')[0] ?? '*') === '*'))
      throw new Untranslatable('it does not list its origins');
    const options = [
      ...lists.map(([option, names]) => `${option}: [${literals(texts(...names))}]`),
      ...(hasCredentials ? ['allowCredentials: true'] : []),
      ...texts('maxAge').map((seconds) => `maxAge: ${Number(seconds)}`),
    ];
    return `@CrossOrigin(${options.length > 0 ? `{ ${options.join(', ')} }` : ''})`;
  }

  #handler(method: Method, mapping: Mapping, prefix: string): Code {
    const { java } = this.#site.translation;
    const pathVariables = mapping.patterns.flatMap(({ variables }) => variables);
    const args = new Arguments({ ...this.#site, pathVariables }, method.parameters);
    const binder = this.#placement.advisers
      .flatMap((type) => java.methodsOf(type))
      .find((each) => annotationOf(each, 'InitBinder'));
    if (binder && args.usesBinder)
      args.gaps.push(`the @InitBinder method ${binder.owner.name}.${binder.name} is not translated`);
    if (annotationOf(method, 'ModelAttribute')) args.gaps.push('its result is a model attribute');
    if (annotationOf(this.#annotations, 'SessionAttributes')?.values.has('types'))
      args.gaps.push('@SessionAttributes names types');
    if (method.returns?.name !== 'String' && mapping.produces.length > 0 && !/json|html/.test(mapping.produces.join()))
      args.gaps.push(`nothing here writes ${mapping.produces.join(', ')}`);
    const [name, where] = decoratorFor(mapping, prefix);
    return this.#answer(method, args, (specs) => callOf(`@${name}`, [where, ...specs]), 'Handlers');
  }

  #answer(method: Method, args: Arguments, decorator: Member['decorator'], counted: string, opening: Code = []): Code {
    let answering: { role: Role; decorators: Code } = { role: 'view', decorators: [] };
    try {
      answering = this.#answering(method);
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      args.gaps.push(error.message);
    }
    const { role, decorators } = answering;
    const { java, report } = this.#site.translation;
    const adviceFor = (side: string) =>
      java.classes.find((type) => java.foreignSupertypes(type).some((name) => name.startsWith(`${side}BodyAdvice`)));
    const readsBody = args.specs.some((spec) => spec.startsWith('requestBody('));
    const advice = (readsBody && adviceFor('Request')) || (role === 'body' && adviceFor('Response'));
    if (advice) args.gaps.push(`${advice.name} may refuse or change its body`);
    const member = { method, role, args, opening, refusal: 'return notPorted();' };
    const { code, isOpen } = this.#member({ ...member, decorator: (specs) => [...decorator(specs), ...decorators] });
    report.count(counted, isOpen && (counted !== 'Handlers' || !this.#placement.isBlocked()));
    return code;
  }

  #modelAttribute(method: Method): Code {
    const { constants, java, report } = this.#site.translation;
    const args = new Arguments(this.#site, method.parameters);
    const { name: returned = 'void', written = '' } = method.returns ?? {};
    const [name = java.resolve(written, method.owner) && decapitalize(returned)] = constants.texts(
      annotationOf(method, 'ModelAttribute'),
      'value',
      'name',
    );
    if (!name && returned !== 'void') args.gaps.push('the name of its attribute is not known');
    const decorator = (specs: readonly string[]) =>
      callOf('@ModelAttribute', [...(name ? [literal(name)] : []), ...specs]);
    const { code, isOpen } = this.#member({
      method,
      role: 'attribute',
      args,
      decorator,
      refusal: 'throw new NotPortedError();',
    });
    this.blocks ||= !isOpen;
    report.count('Model attribute methods', isOpen);
    return code;
  }

  /** Several of Java's classes become `Error`, and a class may have one handler for it: the most specific. */
  #exceptionHandlers(methods: readonly Method[]): Code[] {
    const { translation } = this.#site;
    const isError = ({ type }: Method['parameters'][number]) => /(?:Exception|Error|Throwable)$/.test(type.name);
    const owners = new Map<string, Method>();
    const caught = methods.flatMap((method) => {
      const annotation = annotationOf(method, 'ExceptionHandler');
      const listed = annotation ? classNamesOf(annotation, 'value', 'exception') : [];
      const names = listed.length > 0 ? listed : method.parameters.filter(isError).map(({ type }) => type.written);
      return names.map((name) => ({ method, name: translation.java.qualify(name, method.owner) }));
    });
    for (const { method, name } of caught.sort((a, b) => byGenerality(a.name, b.name)))
      owners.set(translation.errorClass(name, method), method);
    return methods.map((method) => {
      const classes = [...owners].filter(([, owner]) => owner === method).map(([name]) => name);
      if (classes.length === 0)
        return translation.report.todo(
          method,
          `${method.name} is left out: another method takes the same errors here.`,
          'handler',
        );
      const args = new Arguments(
        this.#site,
        method.parameters.filter((parameter) => !isError(parameter)),
      );
      const javaName = method.parameters.find(isError)?.name ?? '_error';
      const error = translation.modules.localName(javaName);
      args.parameters.unshift(`${error}: Error`);
      args.variables.set(javaName, { code: error, type: { kind: 'Error' } });
      const types = classes.length > 1 ? `[${classes.join(', ')}]` : classes.join();
      const opening = classes.some((name) => /^(?:Error|ResponseStatusException)$/.test(name))
        ? [`if (${error} instanceof NotPortedError) return notPorted();`]
        : [];
      return this.#answer(
        method,
        args,
        (specs) => callOf('@ExceptionHandler', [types, ...specs]),
        'Exception handlers',
        opening,
      );
    });
  }

  #member({ method, role, args, decorator, refusal, opening = [] }: Member): { code: Code; isOpen: boolean } {
    const { translation, controller } = this.#site;
    const guards = [...this.#placement.guards, ...guardsOf(translation, controller, method)];
    const closed = (reason: string | undefined, kind: Kind) => {
      const reach = role === 'attribute' ? 'Every handler that it runs for answers' : 'It answers';
      const text = `${controller.name}.${method.name} is not translated: ${reason}. ${reach} 501.`;
      return [
        ...translation.report.todo(method, text, kind),
        ...quoted(method.node.text, method.node.startPosition.column),
        refusal,
      ];
    };
    let body: Code;
    try {
      if (guards.length + args.gaps.length > 0) throw new Untranslatable([...guards, ...args.gaps][0]);
      body = [...opening, ...new Body(this.#site, method, role, args).code()];
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      body = closed(error.message, guards.length > 0 ? 'guard' : 'handler');
    }
    const isAsync = body.some((line) => /\bawait /.test(line.replace(/'(?:[^'\\]|\\.)*'|\/\/.*/g, '')));
    const signature = callOf(`${isAsync ? 'async ' : ''}${this.#freeName(method.name)}`, args.parameters);
    return {
      code: [...decorator(args.specs), ...signature.slice(0, -1), ...block(signature.at(-1) ?? '', body)],
      isOpen: body.at(-1) !== refusal,
    };
  }

  #freeName(javaName: string): string {
    const base = this.#site.translation.modules.localName(javaName);
    let name = base;
    for (let count = 2; this.#names.has(name); count++) name = `${base}${count}`;
    this.#names.add(name);
    return name;
  }
}
