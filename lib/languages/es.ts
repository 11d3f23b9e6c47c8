import { es as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in Spanish. */
export const es: ValidationLanguage = {
  tag: 'es',
  zodLocale,
  texts: {
    required: 'Campo obligatorio',
    text: 'Debe ser un texto',
    wholeNumber: 'Debe ser un número entero, por ejemplo 12',
    number: 'Debe ser un número, por ejemplo 1.5',
    range: 'Debe estar entre {0} y {1}',
    boolean: 'Debe ser true o false',
    date: 'Debe ser una fecha con el formato {0}, por ejemplo {1}',
    oneOf: 'Debe ser uno de estos valores: {0}',
    allowedValue: 'Debe ser uno de los valores permitidos',
    format: 'Debe tener un formato válido',
    empty: 'Debe estar vacío',
    file: 'Debe ser un archivo, enviado como multipart/form-data',
    notFile: 'Debe ser un texto, no un archivo',
    group: 'Debe ser un grupo de campos',
    rows: 'Debe ser una lista de filas numeradas, por ejemplo {0}',
    tooMany: 'Debe tener como máximo {0} valores',
    tooComplex: 'Demasiado complejo para comprobarlo',
  },
};
