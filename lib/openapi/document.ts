import type { WebApplication } from '../container/application.js';
import { applicationOf } from '../container/application-mark.js';
import type { Deployment } from '../container/deployment.js';
import type { ServletHolder } from '../container/servlet-holder.js';
import type { RouteEntry } from '../dispatch/route-selection.js';
import type { WebRequest } from '../servlet/servlet-api.js';
import { invalidConfiguration } from '../support/startup-error.js';
import { declaredResponses } from './api-response.js';
import { Components, freeName } from './components.js';
import { dispatcherOf, entriesOf, isRouteEntry } from './dispatchers.js';
import { groupBy, mergeSignatures } from './merge.js';
import type { OpenApiDocument, Operation, SecurityRequirement, Signature } from './model.js';
import { type PathTemplate, shapeOf, templatesOf } from './paths.js';
import { type DescriptionSetup, describeRequest } from './request.js';
import { describeResponses, withProblems } from './responses.js';
import { eitherSecurity, isReservedHeader, SecuritySchemes } from './security.js';

/** The options of `createOpenApiDocument`. */
export interface OpenApiOptions {
  /** `API` by default. */
  readonly title?: string;
  /** The version of your API. `0.0.0` by default. */
  readonly version?: string;
  readonly description?: string;
  /** The name of the one dispatcher to describe. All of them by default. */
  readonly servlet?: string;
}

/** One handler, at one path, for one method. */
interface Offer {
  readonly entry: RouteEntry;
  readonly method: string;
  readonly template: PathTemplate;
  readonly setup: DescriptionSetup;
  readonly responses: Signature['responses'];
}

type Offers = readonly [Offer, ...Offer[]];

const USUAL_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];
const KNOWN_METHODS = [...USUAL_METHODS, 'HEAD', 'OPTIONS', 'TRACE'];

function methodsOf({ conditions: { methods }, takesBody }: RouteEntry): string[] {
  if (methods.length > 0) return methods.filter((method) => KNOWN_METHODS.includes(method));
  return USUAL_METHODS.filter((method) => !takesBody || method !== 'GET');
}

/** Whether a mapping that names the method takes all that this one, which names none, would. */
function isOutranked({ entry }: Offer, rivals: Offers): boolean {
  const isSame = ({ pattern, conditions }: RouteEntry) =>
    pattern.shape === entry.pattern.shape && conditions.summary === entry.conditions.summary;
  return entry.conditions.methods.length === 0 && rivals.some((rival) => rival.entry !== entry && isSame(rival.entry));
}

function holdersOf({ holders }: Deployment, servlet: string | undefined): readonly ServletHolder[] {
  const names = holders.map(({ name }) => name);
  if (servlet === undefined) return holders;
  if (names.includes(servlet)) return holders.filter((_, index) => names[index] === servlet);
  throw invalidConfiguration(`There is no servlet "${servlet}". Name one of ${names.join(', ')}.`);
}

function offersOf(entry: RouteEntry, templates: readonly PathTemplate[], setup: DescriptionSetup): Offer[] {
  const { route } = entry;
  if (templates.length === 0 || (!route.returnPlan.isBody && declaredResponses(route.handler).length === 0)) return [];
  // Before any request is described, so that of a schema's two forms the response's gets the plain name.
  const responses = describeResponses(route, setup);
  return templates.flatMap((template) =>
    methodsOf(entry).map((method) => ({ entry, method, template, setup, responses })),
  );
}

/** @param path the template that stands for all of its shape, and whose names the path parameters take */
function signatureOf(
  { entry, method, template, setup, responses }: Offer,
  path: PathTemplate,
  schemes: SecuritySchemes,
): Signature & { security: SecurityRequirement[] } {
  const request = describeRequest(entry.route, method, template, setup);
  const parameters = request.parameters.map((parameter, index) => ({
    ...parameter,
    name: path.variables[index]?.name ?? parameter.name,
  }));
  return {
    ...withProblems({ ...request, parameters, responses }, setup),
    parameters: parameters.filter((parameter) => !isReservedHeader(parameter)),
    security: schemes.requirementsOf(entry.route, method, template.pattern, parameters),
  };
}

function tagOf({ entry }: Offer): string {
  return entry.route.handler.beanType.name.replace(/(?<=.)Controller$/, '');
}

/** A method's name, and its controller's before it where another controller has a method of that name. */
function operationNamer(offers: readonly Offer[]): (offer: Offer) => string {
  const nameOf = ({ entry }: Offer) => entry.route.handler.methodName.replace(/^#/, '');
  const namesakes = groupBy(offers, nameOf);
  const taken = new Set<string>();
  return (offer) => {
    const isShared = namesakes.get(nameOf(offer))?.some((other) => tagOf(other) !== tagOf(offer));
    const name = isShared ? `${tagOf(offer)}_${nameOf(offer)}` : nameOf(offer);
    const base = methodsOf(offer.entry).length > 1 ? `${name}_${offer.method.toLowerCase()}` : name;
    const id = freeName([base], (candidate) => taken.has(candidate));
    taken.add(id);
    return id;
  };
}

function pathsOf(offers: readonly Offer[], schemes: SecuritySchemes): OpenApiDocument['paths'] {
  const operationIdOf = operationNamer(offers);
  const operationOf = (rivals: Offers, path: PathTemplate): Operation => {
    const reachable = rivals.filter((offer) => !isOutranked(offer, rivals));
    const signatures = reachable.map((offer) => signatureOf(offer, path, schemes));
    return {
      operationId: operationIdOf(reachable[0] ?? rivals[0]),
      tags: [...new Set(reachable.map(tagOf))],
      ...mergeSignatures(signatures),
      security: eitherSecurity(signatures.map(({ security }) => security)),
    };
  };
  const paths = [...groupBy(offers, ({ template }) => shapeOf(template)).values()].map((atPath) => {
    const { template } = atPath[0];
    const byMethod = [...groupBy(atPath, ({ method }) => method.toLowerCase())];
    return [
      template.text,
      Object.fromEntries(byMethod.map(([method, rivals]) => [method, operationOf(rivals, template)])),
    ];
  });
  return Object.fromEntries(paths);
}

async function deploymentOf(app: WebApplication): Promise<Deployment> {
  const application = applicationOf(Object(app));
  if (application) return (application.container ?? (await application.start())).deployment;
  throw new TypeError('createOpenApiDocument takes what createApp returns, or the WebRequest of a handler');
}

/**
 * The OpenAPI 3.1 document of the handlers that return a body. An app that has not started is started, and is yours to
 * close. A handler gives its request in place of the app.
 * @example
 * const document = await createOpenApiDocument(app, { title: 'Staff', version: '1.0.0' })
 */
export async function createOpenApiDocument(
  source: WebApplication | WebRequest,
  options: OpenApiOptions = {},
): Promise<OpenApiDocument> {
  const { title = 'API', version = '0.0.0', description, servlet } = options;
  const exchange = (source as Partial<WebRequest> | undefined)?.exchange;
  const deployment = (exchange?.host as Deployment | undefined) ?? (await deploymentOf(source as WebApplication));
  const components = new Components();
  const offers: Offer[] = [];
  for (const holder of holdersOf(deployment, servlet)) {
    const dispatcher = await dispatcherOf(holder, deployment, exchange?.inbound.executionContext);
    if (!dispatcher) continue;
    const setup = { converters: dispatcher.converters, formatters: dispatcher.formatters, components };
    for (const entry of dispatcher.mappings.flatMap(entriesOf).filter(isRouteEntry)) {
      offers.push(...offersOf(entry, templatesOf(entry.pattern, holder, deployment.mappings), setup));
    }
  }
  const schemes = new SecuritySchemes(deployment.guards);
  const document: OpenApiDocument = {
    openapi: '3.1.0',
    info: { title, version, description },
    servers: [{ url: (exchange ?? deployment.servletContext).contextPath || '/' }],
    paths: pathsOf(offers, schemes),
    components: { schemas: Object.fromEntries(components.schemas), securitySchemes: schemes.section },
  };
  // Drops what is undefined, and leaves no object in two places for a caller's change to reach both.
  return JSON.parse(JSON.stringify(document));
}
