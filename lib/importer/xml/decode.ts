import { byteOrderMarkOf, decodeText, encodingOf } from '../../http/charset.js';
import { malformed } from '../report.js';

/** Java's names for charsets, where the Encoding Standard has others. */
function standardName(charset: string): string {
  const aliases: Record<string, string> = { '932': 'Shift_JIS', '936': 'GBK', '949': 'EUC-KR', '950': 'Big5' };
  const page = /^(?:x-)?(?:ms|cp|windows-)(\d+)$/i.exec(charset)?.[1];
  if (page) return aliases[page] ?? `windows-${page}`;
  return encodingOf(charset) ? charset : charset.replace(/^iso[_-]?8859[_-]/i, 'ISO-8859-').replaceAll('_', '-');
}

export function decodeIfValid(bytes: Uint8Array, charset: string): string | undefined {
  try {
    return decodeText(bytes, standardName(charset));
  } catch {
    return undefined;
  }
}

export function charsetOf(bytes: Buffer): string {
  const marked = byteOrderMarkOf(bytes)?.charset;
  if (marked) return marked;
  if (bytes.subarray(0, 2).includes(0)) return bytes[0] === 0 ? 'UTF-16BE' : 'UTF-16LE';
  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']\s*([^"'\s]+)/.exec(bytes.toString('latin1', 0, 500))?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?(?:16|32)/i.test(declared) ? 'UTF-8' : declared;
}

export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

/** The text of an XML file, by its byte order mark, else its declaration, else as UTF-8. Lines end in LF. */
export function decodeXml(bytes: Buffer, file: string): string {
  const charset = charsetOf(bytes);
  const text = decodeIfValid(bytes, charset);
  if (text !== undefined) return text.replace(/\r\n?/g, '\n');
  const encoding = encodingOf(standardName(charset));
  if (!encoding)
    throw malformed({ file, line: 1 }, `The encoding ${charset} is not supported. Save the file as UTF-8.`);
  const lossy = new TextDecoder(encoding).decode(bytes);
  throw malformed(
    { file, line: lineAt(lossy, lossy.indexOf('\ufffd')) },
    `This line is not valid ${charset}. Name the file's real encoding in <?xml version="1.0" encoding="…"?>, or save it as UTF-8.`,
  );
}
