// A WebApplicationInitializer, as the elements of web.xml that mean the same.
import type { JavaClass, Method } from '../java/classes.js';
import { decapitalize } from '../java/data-classes.js';
import { simpleName } from '../output/placeholders.js';
import type { Place } from '../report.js';
import type { Translation, Unknown } from '../translation.js';
import type { XmlElement } from '../xml/element.js';
import { element } from './elements.js';
import { type Call, flattened, type Instance, Trace, type Traced, textOf, textsOf } from './trace.js';

const BASES =
  /^(?:WebApplicationInitializer|Abstract(?:ContextLoader|(?:AnnotationConfig)?DispatcherServlet|SecurityWebApplication)Initializer)$/;
const ANNOTATED_CONTEXT = 'org.springframework.web.context.support.AnnotationConfigWebApplicationContext';
const DISPATCHER = 'org.springframework.web.servlet.DispatcherServlet';
const HOOKS =
  'getRootConfigClasses getServletConfigClasses getServletMappings getServletName getServletFilters createRootApplicationContext createServletApplicationContext customizeRegistration onStartup isAsyncSupported'.split(
    ' ',
  );

/** The names of a filter's parameters, for its constructor's arguments. */
const FILTER_ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  CharacterEncodingFilter: ['encoding', 'forceEncoding', 'forceResponseEncoding'],
  DelegatingFilterProxy: ['targetBeanName'],
};

const tag = (name: string, place: Place, content: readonly XmlElement[] | string) =>
  element(`web:${name}`, place, {}, content);

function parameter(kind: string, place: Place, name: string, value: string): XmlElement {
  return tag(kind, place, [tag('param-name', place, name), tag('param-value', place, value)]);
}

export function initializersIn({ java }: Pick<Translation, 'java'>): JavaClass[] {
  const isConcrete = ({ kind, modifiers }: JavaClass) => kind === 'class' && !modifiers.includes('abstract');
  return java.classes.filter(
    (type) => isConcrete(type) && java.foreignSupertypes(type).some((name) => BASES.test(name)),
  );
}

export class Initializer {
  readonly elements: XmlElement[] = [];
  readonly unknowns: Unknown[] = [];
  readonly #translation: Translation;
  readonly #type: JavaClass;
  readonly #methods: Method[];

  constructor(translation: Translation, type: JavaClass) {
    this.#translation = translation;
    this.#type = type;
    this.#methods = translation.java.methodsOf(type).filter(({ node }) => node.childForFieldName('body'));
    const bases = translation.java.foreignSupertypes(type).join(' ');
    if (bases.includes('Security'))
      this.#filter(
        'springSecurityFilterChain',
        type,
        'org.springframework.web.filter.DelegatingFilterProxy',
        [],
        [tag('url-pattern', type, '/*')],
      );
    else if (bases.includes('Abstract')) this.#fromHooks(bases.includes('Dispatcher'));
    for (const registration of this.#trace('onStartup')?.registrations ?? []) this.#register(registration);
    const overrides = this.#methods.filter(
      ({ name, modifiers }) => !HOOKS.includes(name) && !modifiers.includes('private') && !modifiers.includes('static'),
    );
    for (const method of [
      ...overrides,
      ...type.constructors.filter(({ statements }) => statements.some(({ text }) => text !== 'super();')),
    ])
      this.#unknown(method, method.name);
  }

  #unknown(place: Place, subject: string): void {
    this.unknowns.push({ place, reason: `In the initializer ${this.#type.name}, ${subject} is not understood.` });
  }

  #trace(name: string): Trace | undefined {
    const method = this.#methods.find((each) => each.name === name);
    const trace = method && new Trace(this.#translation, method);
    for (const gap of trace?.gaps ?? []) this.#unknown(gap, 'a statement');
    return trace;
  }

  #result(name: string): Traced[] {
    return flattened([this.#trace(name)?.result ?? { kind: 'null' }]);
  }

  #fromHooks(hasDispatcher: boolean): void {
    const type = this.#type;
    const contextOf = (maker: string, lister: string): Traced | undefined => {
      const args = this.#result(lister);
      const listed: Instance = {
        ...type,
        kind: 'instance',
        name: ANNOTATED_CONTEXT,
        args: [],
        calls: [{ ...type, name: 'register', args }],
      };
      return this.#result(maker)[0] ?? (args.length > 0 || lister.includes('Servlet') ? listed : undefined);
    };
    const root = contextOf('createRootApplicationContext', 'getRootConfigClasses');
    if (root) this.#root(root, type);
    if (!hasDispatcher) return;
    const [name = 'dispatcher'] = textsOf(this.#result('getServletName'));
    const calls: Call[] = [
      { ...type, name: 'setLoadOnStartup', args: [{ kind: 'text', text: '1' }] },
      { ...type, name: 'addMapping', args: this.#result('getServletMappings') },
      ...(this.#trace('customizeRegistration')?.registrations ?? []),
    ];
    const context = contextOf('createServletApplicationContext', 'getServletConfigClasses');
    this.#servlet(
      name,
      { ...type, kind: 'instance', name: DISPATCHER, args: context ? [context] : [], calls: [] },
      calls,
      type,
    );
    for (const [index, filter] of this.#result('getServletFilters').entries()) {
      const own = `${decapitalize(simpleName(filter.kind === 'instance' ? filter.name : 'filter'))}${index || ''}`;
      this.#filterFrom(own, filter, [], [tag('servlet-name', type, name)], type);
    }
  }

  #register(registration: Instance): void {
    const {
      name,
      args: [first, second = { kind: 'unknown' }],
      calls,
    } = registration;
    if (name === 'addServlet') this.#servlet(textOf(first), second, calls, registration);
    else if (name === 'addFilter') this.#filterFrom(textOf(first), second, calls, [], registration);
    else if (name === 'setInitParameter')
      this.elements.push(parameter('context-param', registration, textOf(first), textOf(second)));
    else if (name !== 'addListener') this.#unknown(registration, `${name}()`);
    else if (first?.kind === 'instance' && simpleName(first.name) === 'ContextLoaderListener')
      this.#root(first.args[0], registration);
    else this.elements.push(tag('listener', registration, [tag('listener-class', registration, classOf(first))]));
  }

  #root(context: Traced | undefined, place: Place): void {
    const listener = tag('listener', place, [
      tag('listener-class', place, 'org.springframework.web.context.ContextLoaderListener'),
    ]);
    this.elements.push(listener, ...this.#contextParameters('context-param', context, place));
  }

  #contextParameters(kind: string, context: Traced | undefined, place: Place): XmlElement[] {
    if (!context) return [];
    const { name = textOf(context), calls = [] } = context.kind === 'instance' ? context : {};
    const isListing = (call: Call) => /^(?:register|scan|setConfigLocations?)$/.test(call.name);
    for (const call of calls.filter((each) => !isListing(each))) {
      const profiles = /^set(Active|Default)Profiles$/.exec(call.name)?.[1]?.toLowerCase();
      if (profiles)
        this.elements.push(
          parameter('context-param', call, `spring.profiles.${profiles}`, textsOf(call.args).join(',')),
        );
      else if (!/^(?:setServletContext|refresh|setDisplayName|setParent)$/.test(call.name))
        this.#unknown(call, `${call.name}()`);
    }
    const locations = textsOf(calls.filter(isListing).flatMap(({ args }) => args));
    return [
      parameter(kind, place, 'contextClass', name),
      ...(locations.length > 0 ? [parameter(kind, place, 'contextConfigLocation', locations.join(','))] : []),
    ];
  }

  #servlet(name: string, servlet: Traced, calls: readonly Call[], place: Place): void {
    const { args = [], calls: own = [] } = servlet.kind === 'instance' ? servlet : {};
    const settings = [...own, ...calls].flatMap((call): XmlElement[] => {
      const [first, second] = call.args;
      if (call.name === 'addMapping')
        this.elements.push(
          tag('servlet-mapping', call, [
            tag('servlet-name', call, name),
            ...textsOf(call.args).map((text) => tag('url-pattern', call, text)),
          ]),
        );
      else if (call.name === 'setLoadOnStartup') return [tag('load-on-startup', call, textOf(first))];
      else if (call.name === 'setInitParameter') return [parameter('init-param', call, textOf(first), textOf(second))];
      else if (call.name === 'setMultipartConfig') return [tag('multipart-config', call, multipartLimits(first, call))];
      else if (!/^set(?:AsyncSupported|ThrowExceptionIfNoHandlerFound)$/.test(call.name))
        this.#unknown(call, `${call.name}()`);
      return [];
    });
    const context = classOf(servlet) === DISPATCHER ? this.#contextParameters('init-param', args[0], place) : [];
    this.elements.push(
      tag('servlet', place, [
        tag('servlet-name', place, name),
        tag('servlet-class', place, classOf(servlet)),
        ...context,
        ...settings,
      ]),
    );
  }

  #filterFrom(name: string, filter: Traced, calls: readonly Call[], targets: XmlElement[], place: Place): void {
    const { args = [], calls: own = [] } = filter.kind === 'instance' ? filter : {};
    const names = FILTER_ARGUMENTS[simpleName(classOf(filter))];
    const settings = [
      ...args.flatMap((value, index) =>
        names?.[index] ? parameter('init-param', place, names[index], textOf(value)) : [],
      ),
      ...own.map((call) =>
        parameter('init-param', call, decapitalize(call.name.replace(/^set/, '')), textOf(call.args[0])),
      ),
    ];
    for (const call of calls) {
      const kind = { addMappingForUrlPatterns: 'url-pattern', addMappingForServletNames: 'servlet-name' }[call.name];
      // Which dispatches it is for is not read, so it counts for forwards too.
      const types =
        call.args[0]?.kind === 'null' ? [] : ['REQUEST', 'FORWARD'].map((type) => tag('dispatcher', call, type));
      if (typeof kind === 'string')
        targets.push(...textsOf(call.args.slice(2)).map((text) => tag(kind, call, text)), ...types);
      else if (call.name === 'setInitParameter')
        settings.push(parameter('init-param', call, textOf(call.args[0]), textOf(call.args[1])));
      else if (call.name !== 'setAsyncSupported') this.#unknown(call, `${call.name}()`);
    }
    this.#filter(name, place, classOf(filter), settings, targets);
  }

  #filter(name: string, place: Place, className: string, settings: XmlElement[], targets: XmlElement[]): void {
    this.elements.push(
      tag('filter', place, [tag('filter-name', place, name), tag('filter-class', place, className), ...settings]),
    );
    if (targets.length > 0)
      this.elements.push(tag('filter-mapping', place, [tag('filter-name', place, name), ...targets]));
  }
}

function classOf(value: Traced | undefined): string {
  return value?.kind === 'instance' ? value.name : textOf(value);
}

function multipartLimits(config: Traced | undefined, place: Place): XmlElement[] {
  const sizes = config?.kind === 'instance' ? config.args.slice(1, 3) : [{ kind: 'unknown' } as const];
  return sizes.map((size, index) => tag(index === 0 ? 'max-file-size' : 'max-request-size', place, textOf(size)));
}
