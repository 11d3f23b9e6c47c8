// The hooks of a WebMvcConfigurer, as elements of Spring's XML.
import type { Place } from '../report.js';
import type { XmlElement } from '../xml/element.js';
import { element, leftover, valueElement } from './elements.js';
import { type Call, type Instance, textOf, textsOf } from './trace.js';

/** The attribute for each call in a chain. A call that is not listed becomes an attribute that is reported. */
function attributesOf(calls: readonly Call[], names: Readonly<Record<string, string>>): Record<string, string> {
  const attributes: Record<string, string> = Object.create(null);
  for (const { name, args } of calls) {
    const key = Object.hasOwn(names, name) ? (names[name] ?? name) : name;
    attributes[key] = [...(name.startsWith('add') && attributes[key] ? [attributes[key]] : []), ...textsOf(args)].join(
      ',',
    );
  }
  return attributes;
}

const STATUS = { setStatusCode: 'status-code' };

const CORS = {
  allowedOrigins: 'allowed-origins',
  allowedOriginPatterns: 'allowed-origin-patterns',
  allowedMethods: 'allowed-methods',
  allowedHeaders: 'allowed-headers',
  exposedHeaders: 'exposed-headers',
  allowCredentials: 'allow-credentials',
  maxAge: 'max-age',
};

/** With this among the elements, the interceptors know that their patterns may have matched otherwise. */
function otherMatching(name: string, place: Place): XmlElement {
  return element(`java:${name}`, place, { name: 'pathMatcher' });
}

function interceptor(registration: Instance): XmlElement {
  const {
    args: [value = { kind: 'unknown' }],
    calls,
  } = registration;
  const children = calls.flatMap((call) => {
    const kind = { addPathPatterns: 'mvc:mapping', excludePathPatterns: 'mvc:exclude-mapping' }[call.name];
    if (typeof kind === 'string') return textsOf(call.args).map((path) => element(kind, call, { path }));
    return call.name === 'order' ? [] : otherMatching(call.name, call);
  });
  return element('mvc:interceptors', registration, {}, [
    element('mvc:interceptor', registration, {}, [...children, valueElement(value, registration)]),
  ]);
}

function resolver(kind: string) {
  return (registration: Instance) => {
    const [prefix, suffix] = registration.args.map(textOf);
    return element('mvc:view-resolvers', registration, {}, [
      element(kind, registration, { prefix, suffix, ...attributesOf(registration.calls, {}) }),
    ]);
  };
}

/** By the hook and the registry's method. */
const REGISTRATIONS: Readonly<Record<string, (registration: Instance) => XmlElement | XmlElement[]>> = {
  'addInterceptors.addInterceptor': interceptor,
  'addInterceptors.addWebRequestInterceptor': interceptor,
  'addViewControllers.addViewController': (made) =>
    element('mvc:view-controller', made, {
      path: textOf(made.args[0]),
      ...attributesOf(made.calls, { ...STATUS, setViewName: 'view-name' }),
    }),
  'addViewControllers.addRedirectViewController': (made) =>
    element('mvc:redirect-view-controller', made, {
      path: textOf(made.args[0]),
      'redirect-url': textOf(made.args[1]),
      ...attributesOf(made.calls, { ...STATUS, setKeepQueryParams: 'keep-query-params' }),
    }),
  'addViewControllers.addStatusController': (made) =>
    element('mvc:status-controller', made, { path: textOf(made.args[0]), 'status-code': textOf(made.args[1]) }),
  'addViewControllers.setOrder': () => [],
  'addResourceHandlers.addResourceHandler': (made) =>
    textsOf(made.args).map((mapping) =>
      element('mvc:resources', made, {
        mapping,
        ...attributesOf(made.calls, { addResourceLocations: 'location', setCachePeriod: 'cache-period' }),
      }),
    ),
  'configureDefaultServletHandling.enable': (made) =>
    element('mvc:default-servlet-handler', made, { 'default-servlet-name': made.args[0] && textOf(made.args[0]) }),
  'addCorsMappings.addMapping': (made) =>
    element('mvc:cors', made, {}, [
      element('mvc:mapping', made, { path: textOf(made.args[0]), ...attributesOf(made.calls, CORS) }),
    ]),
  'configureViewResolvers.jsp': resolver('mvc:jsp'),
  'configureViewResolvers.freeMarker': resolver('mvc:freemarker'),
  'configureViewResolvers.tiles': resolver('mvc:tiles'),
  'configureViewResolvers.viewResolver': (made) =>
    made.args.flatMap((value) => (value.kind === 'bean' ? [] : valueElement(value, made))),
  'configureHandlerExceptionResolvers.add': (made) =>
    made.args.flatMap((value) => (value.kind === 'bean' ? [] : valueElement(value, made))),
};

export const HOOK_NAME = /^(?:add|configure|extend)[A-Z]/;

export function hookElements(hook: string, registrations: readonly Instance[]): XmlElement[] {
  const orderOf = ({ calls }: Instance) => Number(textOf(calls.find(({ name }) => name === 'order')?.args[0])) || 0;
  return registrations
    .toSorted((a, b) => orderOf(a) - orderOf(b))
    .flatMap((registration) => {
      const translate = REGISTRATIONS[`${hook}.${registration.name}`];
      if (translate) return translate(registration);
      const changesMatching = hook === 'configurePathMatch' && /Matcher|Helper|Parser|Prefix/.test(registration.name);
      return (changesMatching ? otherMatching : leftover)(`${hook}.${registration.name}`, registration);
    });
}
