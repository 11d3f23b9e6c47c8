import { annotationOf, type JavaClass } from './classes.js';

export const WEB_STEREOTYPES = ['Controller', 'RestController', 'ControllerAdvice', 'RestControllerAdvice'];

/** Whether Spring takes a bean of this class for a controller or for advice. */
export function isController(type: JavaClass): boolean {
  const isConcrete = type.kind === 'class' && !type.modifiers.includes('abstract');
  return isConcrete && annotationOf(type, ...WEB_STEREOTYPES, 'RequestMapping') !== undefined;
}

export function isAdvice(type: JavaClass): boolean {
  return annotationOf(type, 'ControllerAdvice', 'RestControllerAdvice') !== undefined;
}
