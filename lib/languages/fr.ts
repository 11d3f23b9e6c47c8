import { fr as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in French. */
export const fr: ValidationLanguage = {
  tag: 'fr',
  zodLocale,
  texts: {
    required: 'Champ obligatoire',
    text: 'Doit être un texte',
    wholeNumber: 'Doit être un nombre entier, par exemple 12',
    number: 'Doit être un nombre, par exemple 1.5',
    range: 'Doit être compris entre {0} et {1}',
    boolean: 'Doit être true ou false',
    date: 'Doit être une date au format {0}, par exemple {1}',
    oneOf: 'Doit être l’une de ces valeurs : {0}',
    allowedValue: 'Doit être l’une des valeurs autorisées',
    format: 'Doit être dans un format valide',
    empty: 'Doit être vide',
    file: 'Doit être un fichier, envoyé en multipart/form-data',
    notFile: 'Doit être un texte, et non un fichier',
    group: 'Doit être un groupe de champs',
    rows: 'Doit être une liste de lignes numérotées, par exemple {0}',
    tooMany: 'Doit contenir au plus {0} valeurs',
    tooComplex: 'Trop complexe pour être vérifié',
  },
};
