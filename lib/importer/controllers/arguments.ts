import { unknownAnnotations } from '../java/annotations.js';
import { type Annotation, annotationOf, type JavaClass, type Method, type Variable } from '../java/classes.js';
import { decapitalize } from '../java/data-classes.js';
import { isPrimitive, resolveType, type Type, typeScriptOf, type Value } from '../java/types.js';
import { type Code, literal } from '../output/code.js';
import { Untranslatable } from '../report.js';
import type { Translation } from '../translation.js';
import { toBoolean } from '../values.js';
import { CONSTRAINT_NAMES } from './constraints.js';
import { HANDLER_OBJECTS } from './library.js';
import type { Purpose, Schemas } from './schemas.js';

/** What the translation of a method's parameters needs to know. */
export interface Site {
  readonly translation: Translation;
  readonly schemas: Schemas;
  readonly controller: JavaClass;
  /** Those of the method's paths. */
  readonly pathVariables?: readonly string[];
}

/** One entry of a mapping's argument list, with the parameter that receives it. */
interface Argument {
  readonly spec: string;
  readonly typeScript: string;
  readonly type: Type;
}

const NAMED_VALUES: Readonly<Record<string, string>> = {
  RequestParam: 'requestParam',
  RequestPart: 'requestPart',
  PathVariable: 'pathVariable',
  RequestHeader: 'requestHeader',
  CookieValue: 'cookieValue',
  SessionAttribute: 'sessionAttribute',
  RequestAttribute: 'requestAttribute',
};

const KNOWN = [
  ...Object.keys(NAMED_VALUES),
  ...CONSTRAINT_NAMES,
  'RequestBody',
  'ModelAttribute',
  'Valid',
  'Validated',
  'DateTimeFormat',
];
const SIMPLE = ['String', 'char', 'int', 'double', 'boolean', 'enum', 'Date', 'File'];

/** A method's parameters. Those that have no translation are left out, each with a gap that closes the method. */
export class Arguments {
  readonly specs: string[] = [];
  readonly parameters: string[] = [];
  readonly variables = new Map<string, Value>();
  /** Statements for the start of the body. */
  readonly prologue: Code = [];
  readonly gaps: string[] = [];
  /** Whether an `@InitBinder` has a say on one of them: on how its text is converted, or on how it is validated. */
  usesBinder = false;
  readonly #site: Site;

  constructor(site: Site, parameters: Method['parameters']) {
    this.#site = site;
    const isResult = (parameter?: Variable) => /^(?:BindingResult|Errors)$/.test(parameter?.type.name ?? '');
    for (const [index, parameter] of parameters.entries()) {
      try {
        const next = parameters[index + 1];
        if (!isResult(parameter)) this.#add(parameter, isResult(next) ? next : undefined);
        else if (!this.variables.has(parameter.name)) throw new Untranslatable('it does not follow a form');
      } catch (error) {
        if (!(error instanceof Untranslatable)) throw error;
        this.gaps.push(`its parameter ${parameter.name} is left out, since ${error.message}`);
      }
    }
  }

  #add(parameter: Variable, result: Variable | undefined): void {
    const { java } = this.#site.translation;
    const [unknown] = unknownAnnotations(parameter.annotations, KNOWN, java);
    if (unknown) throw new Untranslatable(`@${unknown.name} is not known`);
    const type = resolveType(parameter.type, parameter.owner, java);
    const named = annotationOf(parameter, ...Object.keys(NAMED_VALUES));
    const isSimple = SIMPLE.includes((parameter.type.name === '[]' ? (type.item ?? type) : type).kind);
    if (annotationOf(parameter, 'RequestBody')) this.#declare(parameter, this.#body(parameter, type));
    else if (named) this.#declare(parameter, this.#named(parameter, type, named));
    else if (type.declared && !isSimple) this.#form(parameter, type.declared, result);
    else if (annotationOf(parameter, 'ModelAttribute')) throw new Untranslatable('it is no class of the project');
    else
      this.#declare(
        parameter,
        isSimple ? this.#named(parameter, type, undefined) : objectArgument(type, this.#site.translation.hasSecurity),
      );
  }

  #declare({ name }: Variable, { spec, typeScript, type }: Argument): string {
    const code = this.#site.translation.modules.localName(name);
    this.specs.push(spec);
    this.parameters.push(`${code}: ${typeScript}`);
    this.variables.set(name, { code, type });
    return code;
  }

  #typeScript(type: Type): string {
    return typeScriptOf(type, (bean) => this.#site.schemas.of(bean).name);
  }

  #validates(parameter: Variable): boolean {
    const annotation = annotationOf(parameter, 'Valid', 'Validated');
    if (annotation?.values.size) this.gaps.push(`its parameter ${parameter.name} is validated by groups`);
    this.usesBinder ||= annotation !== undefined;
    return annotation !== undefined;
  }

  /** The schema for a class, and the type that its objects have in the body. */
  #object(declared: JavaClass, purpose: Purpose): { schema: string; typeScript: string } {
    const { name, gaps } = this.#site.schemas.of(declared, purpose);
    this.gaps.push(...gaps.map((gap) => `of ${declared.name}, ${gap}`));
    return { schema: name, typeScript: gaps.length > 0 ? name : this.#site.schemas.of(declared).name };
  }

  #body(parameter: Variable, type: Type): Argument {
    const purpose = { source: 'body', validates: this.#validates(parameter) } as const;
    const [isRequired = true] = this.#site.translation.constants.list(
      annotationOf(parameter, 'RequestBody'),
      'required',
    );
    if (type.kind === 'String' && isRequired)
      return { spec: 'requestBody()', typeScript: 'string', type: { kind: 'String' } };
    const present = { ...type, isNullable: false };
    const { schema, typeScript } =
      type.kind === 'bean' && type.declared
        ? this.#object(type.declared, purpose)
        : {
            schema: this.#site.schemas.value(type, parameter.annotations, purpose).calls,
            typeScript: this.#typeScript(present),
          };
    if (isRequired) return { spec: `requestBody(${schema})`, typeScript, type: present };
    return { spec: `requestBody(${schema}.optional())`, typeScript: `${typeScript} | undefined`, type };
  }

  #form(parameter: Variable, declared: JavaClass, result: Variable | undefined): void {
    const { java, constants, modules } = this.#site.translation;
    const annotation = annotationOf(parameter, 'ModelAttribute');
    const resolvers = java.classes.filter((each) =>
      java.foreignSupertypes(each).some((name) => name.endsWith('ArgumentResolver')),
    );
    const supertypes = [...java.lineage(declared).map(({ name }) => name), ...java.foreignSupertypes(declared)];
    const resolver = resolvers.find(({ node }) => supertypes.some((name) => node.text.includes(`${name}.class`)));
    if (resolver && !annotation) throw new Untranslatable(`${resolver.name} may provide it`);
    if (annotation?.values.has('binding')) throw new Untranslatable('it is not bound');
    const [name = decapitalize(declared.name)] = constants.texts(annotation, 'value', 'name');
    const { schema, typeScript } = this.#object(declared, { source: 'form', validates: this.#validates(parameter) });
    const type = { kind: 'bean', declared };
    this.usesBinder = true;
    if (!result)
      return void this.#declare(parameter, { spec: `modelAttribute(${literal(name)}, ${schema})`, typeScript, type });
    const spec = `bindingResult(${literal(name)}, ${schema})`;
    const holder = this.#declare(result, {
      spec,
      typeScript: `BindingResult<${schema}>`,
      type: { kind: 'BindingResult' },
    });
    const code = modules.localName(parameter.name);
    this.variables.set(parameter.name, { code, type });
    this.prologue.push(`const ${code} = ${holder}.partial as ${typeScript};`);
  }

  #named(parameter: Variable, type: Type, annotation: Annotation | undefined): Argument {
    const { translation, schemas, controller, pathVariables } = this.#site;
    const { constants } = translation;
    const factory = NAMED_VALUES[annotation?.name ?? 'RequestParam'] ?? '';
    const [name = parameter.name] = constants.texts(annotation, 'value', 'name').filter(Boolean);
    if (type.kind === 'Map' && factory === 'requestParam' && type.item?.kind !== 'List') return ALL_PARAMETERS;
    const isAttribute = factory.endsWith('Attribute');
    if (!isAttribute && !SIMPLE.includes((type.kind === 'List' ? (type.item ?? type) : type).kind))
      throw new Untranslatable(`text is not converted to ${parameter.type.written}`);
    if (type.kind === 'Date' && !isAttribute && !annotationOf(parameter, 'DateTimeFormat'))
      throw new Untranslatable('the format of its text is not known');
    if (factory === 'pathVariable' && !pathVariables?.includes(name)) throw new Untranslatable(`no path has {${name}}`);
    this.usesBinder ||= type.kind === 'String' || type.kind === 'Date';
    const validates = annotationOf(controller, 'Validated') !== undefined;
    const { calls, refusesNull } = schemas.value(type, parameter.annotations, { validates });
    const [fallback] = constants.texts(annotation, 'defaultValue');
    const [isRequired = annotation !== undefined] = constants.list(annotation, 'required');
    const initial = fallback === undefined ? undefined : defaultOf(fallback, type);
    const isOptional =
      initial === undefined && !refusesNull && (!isRequired || fallback === '') && !isPrimitive(parameter.type);
    const isFlag = !isRequired && parameter.type.name === 'boolean';
    const ending =
      initial !== undefined ? `.default(${initial})` : isOptional ? '.optional()' : isFlag ? '.default(false)' : '';
    const schema = calls + ending === 'z.string()' && factory !== 'requestPart' ? '' : `, ${calls}${ending}`;
    const typeScript = this.#typeScript({ ...type, isNullable: false }) + (isOptional ? ' | undefined' : '');
    return { spec: `${factory}(${literal(name)}${schema})`, typeScript, type: { ...type, isNullable: isOptional } };
  }
}

const ALL_PARAMETERS: Argument = {
  spec: 'argument((request) => Object.fromEntries([...request.getParameterMap()].map(([name, [first]]) => [name, first])))',
  typeScript: 'Record<string, string | undefined>',
  type: { kind: 'Parameters' },
};

function objectArgument({ kind }: Type, hasSecurity: boolean): Argument {
  if (hasSecurity && (kind === 'Principal' || kind === 'Authentication'))
    return {
      spec: 'principal({ optional: true })',
      typeScript: 'Principal | undefined',
      type: { kind: 'Principal', isNullable: true },
    };
  if (kind === 'ModelAndView') return { spec: 'argument(() => new ModelAndView())', typeScript: kind, type: { kind } };
  const name = HANDLER_OBJECTS[kind === 'Map' ? 'Model' : kind];
  if (!name) throw new Untranslatable(`nothing here provides a ${kind}`);
  return { spec: name, typeScript: name, type: { kind: name } };
}

/** The code for a `defaultValue`. Undefined if it converts to null. */
function defaultOf(text: string, { kind, declared }: Type): string | undefined {
  if (/[$#]\{/.test(text)) throw new Untranslatable(`the value of "${text}" is not known`);
  if (kind === 'String' || declared?.enumConstants.includes(text)) return literal(text);
  if (text === '') return undefined;
  if (kind === 'boolean') return String(toBoolean(text));
  if ((kind === 'int' || kind === 'double') && Number.isFinite(Number(text))) return String(Number(text));
  throw new Untranslatable(`its default "${text}" is not understood`);
}
