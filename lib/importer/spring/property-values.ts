import { readFileSync } from 'node:fs';
import { parseProperties } from '../../messages/properties.js';
import { accepted, Untranslatable } from '../report.js';
import { decodeIfValid } from '../xml/decode.js';

const MAX_ROUNDS = 20;
const MAX_LENGTH = 100_000;

/** As Java reads a bundle: in the given encoding, else as UTF-8, else as Latin-1. */
export function readPropertiesText(file: string, encoding: string | undefined): string {
  const bytes = readFileSync(file);
  const text = encoding ? decodeIfValid(bytes, encoding) : (decodeIfValid(bytes, 'UTF-8') ?? bytes.toString('latin1'));
  if (text === undefined) throw new Untranslatable(`it cannot be read as ${encoding}`);
  return text;
}

export function toProperties(text: string): Map<string, string> {
  return accepted(() => parseProperties(text));
}

/** The values for `${name}` and `${name:default}`. */
export class PropertyValues {
  /** False once a source has turned up that could not be read, and that may set any name. */
  isComplete = true;
  readonly #values = new Map<string, string>();

  /** What is defined already stays. */
  addDefaults(values: Iterable<readonly [string, string]>): void {
    for (const [name, value] of values) if (!this.#values.has(name)) this.#values.set(name, value);
  }

  /** Leaves in place what has no value. */
  resolve(text: string): string {
    let result = text;
    for (let round = 0; round < MAX_ROUNDS && result.includes('${'); round++) {
      result = result.replace(
        /\$\{([^{}:]*)(?::([^{}]*))?\}/g,
        (whole, name, fallback) => this.#values.get(name) ?? fallback ?? whole,
      );
      if (result.length > MAX_LENGTH) return text;
    }
    return result.trim();
  }
}
