// Classes that only hold data become plain objects. This finds their properties, and whatever else they have.
import type { Annotation, JavaClass, Method, Variable } from './classes.js';
import { annotationOf } from './classes.js';
import type { JavaSources } from './sources.js';

export interface Property {
  readonly name: string;
  readonly field: Variable;
  /** Those of the field and of its getter. */
  readonly annotations: readonly Annotation[];
  readonly isWritable: boolean;
}

export interface DataClass {
  readonly properties: readonly Property[];
  /** Why a plain object would not behave as an instance does. */
  readonly gaps: readonly string[];
}

/** As JavaBeans names a property: `URL` stays, and `Name` becomes `name`. */
export function decapitalize(name: string): string {
  return /^\p{Lu}{2}/u.test(name) ? name : name.charAt(0).toLowerCase() + name.slice(1);
}

/** The property that a method of this name gets or sets. */
export function propertyOf(methodName: string, prefix: 'get|is' | 'set'): string | undefined {
  const rest = new RegExp(`^(?:${prefix})(.+)$`).exec(methodName)?.[1];
  return rest && decapitalize(rest);
}

function fieldReturnedBy({ statements, parameters }: Method): string | undefined {
  const isPlain = statements.length === 1 && parameters.length === 0;
  return isPlain ? /^return\s+(?:this\s*\.\s*)?([\p{L}\d_$]+)\s*;$/u.exec(statements[0]?.text ?? '')?.[1] : undefined;
}

/** The field for each parameter, if the method does nothing but store them. */
export function fieldsSetBy({ statements, parameters }: Method): string[] | undefined {
  const texts = statements.map(({ text }) => text.replace(/\s/g, '')).filter((text) => text !== 'super();');
  const pairs = texts.map((text) => /^(?:this\.)?([\p{L}\d_$]+)=([\p{L}\d_$]+);$/u.exec(text));
  const fields = parameters.flatMap(({ name }) => pairs.find((pair) => pair?.[2] === name)?.[1] ?? []);
  return fields.length === parameters.length && pairs.length === parameters.length ? fields : undefined;
}

function hasLombok(field: Variable, accessor: 'Getter' | 'Setter'): boolean {
  const annotation = annotationOf(field, accessor) ?? annotationOf(field.owner, accessor, 'Data');
  return annotation?.values.size === 0;
}

export function describeData(type: JavaClass, java: JavaSources): DataClass {
  const isInstances = ({ modifiers }: Variable | Method) => !modifiers.includes('static');
  const lineage = java.lineage(type).filter(({ kind }) => kind !== 'interface');
  const methods = java.methodsOf(type).filter((method) => isInstances(method) && method.modifiers.includes('public'));
  const getters = methods.filter(({ name, parameters }) => propertyOf(name, 'get|is') && parameters.length === 0);
  const setters = methods.filter(({ name, parameters }) => propertyOf(name, 'set') && parameters.length === 1);
  const understood = new Set<Method>();
  const gaps: string[] = [];
  const fields = lineage.toReversed().flatMap((each) => each.fields.filter(isInstances));
  const properties = fields.flatMap((field) => {
    const getter = getters.find((method) => fieldReturnedBy(method) === field.name);
    const name = (getter && propertyOf(getter.name, 'get|is')) ?? field.name;
    const setter = setters.find(
      (method) => propertyOf(method.name, 'set') === name && fieldsSetBy(method)?.[0] === field.name,
    );
    const isRecord = type.kind === 'record';
    if (!getter && !isRecord && !hasLombok(field, 'Getter')) {
      if (field.modifiers.includes('public') || field.annotations.length > 0)
        gaps.push(`the field ${field.name} has no plain getter`);
      return [];
    }
    for (const accessor of [getter, setter]) if (accessor) understood.add(accessor);
    const annotations = [field, getter, setter].flatMap((each) => each?.annotations ?? []);
    const isWritable =
      setter !== undefined || isRecord || (hasLombok(field, 'Setter') && !field.modifiers.includes('final'));
    return [{ name, field, annotations, isWritable }];
  });
  for (const method of [...getters, ...setters])
    if (!understood.has(method)) gaps.push(`${method.name}() is more than a plain accessor`);
  for (const each of lineage) {
    const isBusy = (method: Method) => method.parameters.length === 0 && !fieldsSetBy(method);
    if (each.constructors.some(isBusy)) gaps.push(`the constructor of ${each.name} does something`);
    if (each.superclass && !java.resolve(each.superclass.written, each))
      gaps.push(`its superclass ${each.superclass.name} is not in the project`);
  }
  if (type.kind === 'interface' || type.modifiers.includes('abstract')) gaps.push('it is abstract');
  if (type.node.hasError) gaps.push('its source has a syntax error');
  return { properties: [...new Map(properties.map((property) => [property.name, property])).values()], gaps };
}
