import { de as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in German. */
export const de: ValidationLanguage = {
  tag: 'de',
  zodLocale,
  texts: {
    required: 'Pflichtfeld',
    text: 'Muss ein Text sein',
    wholeNumber: 'Muss eine ganze Zahl sein, zum Beispiel 12',
    number: 'Muss eine Zahl sein, zum Beispiel 1.5',
    range: 'Muss zwischen {0} und {1} liegen',
    boolean: 'Muss true oder false sein',
    date: 'Muss ein Datum im Format {0} sein, zum Beispiel {1}',
    oneOf: 'Muss einer dieser Werte sein: {0}',
    allowedValue: 'Muss einer der zulässigen Werte sein',
    format: 'Muss ein gültiges Format haben',
    empty: 'Muss leer sein',
    file: 'Muss eine Datei sein, gesendet als multipart/form-data',
    notFile: 'Muss ein Text sein, keine Datei',
    group: 'Muss eine Gruppe von Feldern sein',
    rows: 'Muss eine Liste mit nummerierten Zeilen sein, zum Beispiel {0}',
    tooMany: 'Darf höchstens {0} Werte enthalten',
    tooComplex: 'Zu komplex für eine Prüfung',
  },
};
