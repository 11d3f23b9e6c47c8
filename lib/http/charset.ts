import { HttpMessageNotReadableException, ResponseStatusException } from './errors.js';

export const QUERY = 'The query';

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The name that the Encoding Standard gives a charset, or undefined if this runtime does not know it. */
export function encodingOf(charset: string): string | undefined {
  try {
    return new TextDecoder(charset).encoding;
  } catch {
    return undefined;
  }
}

/** The charset that a byte order mark announces, and the length of the mark. */
export function byteOrderMarkOf(bytes: Uint8Array): { charset: string; length: number } | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return { charset: 'UTF-8', length: 3 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { charset: 'UTF-16BE', length: 2 };
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff)
    return { charset: 'UTF-32', length: 4 };
  if (bytes[0] !== 0xff || bytes[1] !== 0xfe) return undefined;
  return bytes[2] === 0 && bytes[3] === 0 ? { charset: 'UTF-32', length: 4 } : { charset: 'UTF-16LE', length: 2 };
}

function decodeUtf8(bytes: Uint8Array): string {
  return UTF8.decode(bytes);
}

/** A strict decoder. What it throws is ready to be shown to the client. */
export function decoderFor(charset: string, subject: string): (bytes: Uint8Array) => string {
  const decode = charset === 'UTF-8' ? decodeUtf8 : otherDecoder(charset);
  return (bytes) => {
    try {
      return decode(bytes);
    } catch (cause) {
      const fix =
        subject === QUERY ? 'percent-encode it as UTF-8' : 'name its real charset in Content-Type, or send UTF-8';
      const reason = `${subject} is not valid ${charset}; ${fix}`;
      throw new HttpMessageNotReadableException(reason, { cause });
    }
  };
}

function otherDecoder(charset: string): (bytes: Uint8Array) => string {
  const encoding = encodingOf(charset);
  if (!encoding) throw new ResponseStatusException(415, `The charset ${charset} is not supported; send UTF-8`);
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  // Without `stream`, Node 20 reads windows-1252 as Latin-1.
  return (bytes) => decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Decodes a whole text. A byte order mark outranks the declared charset, and is dropped. */
export function decodeText(bytes: Uint8Array, declared: string | undefined, subject = 'The body'): string {
  const mark = byteOrderMarkOf(bytes);
  if (mark) return decoderFor(mark.charset, subject)(bytes.subarray(mark.length));
  if (declared?.toUpperCase() !== 'UTF-16') return decoderFor(declared ?? 'UTF-8', subject)(bytes);
  return decoderFor(bytes[1] === 0 && bytes[0] !== 0 ? 'UTF-16LE' : 'UTF-16BE', subject)(bytes);
}
