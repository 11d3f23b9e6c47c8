import { ignore } from '../../support/awaitable.js';
import { type Bytes, concatBytes } from '../../support/bytes.js';
import { HttpMessageNotReadableException, MaxUploadSizeExceededException, ResponseStatusException } from '../errors.js';

/** A slice grows a thousandfold at most, and some runtimes decompress all that they are given at once. */
const SLICE = 16 * 1024;

type Format = 'gzip' | 'deflate' | 'deflate-raw';

/** Undefined if there is nothing to undo, as when a proxy has decompressed the body and left the header. */
function formatOf(coding: string, [first = 0, second = 0]: Bytes): Format | undefined {
  if (/^(?:x-)?gzip$/i.test(coding)) return first === 0x1f && second === 0x8b ? 'gzip' : undefined;
  if (!/^deflate$/i.test(coding) || first + second === 0) return undefined;
  // Some clients leave out the zlib wrapper that "deflate" calls for.
  return (first & 0x0f) === 8 && (first * 256 + second) % 31 === 0 ? 'deflate' : 'deflate-raw';
}

async function decompress(bytes: Bytes, format: Format, limit: number): Promise<Bytes> {
  const { readable, writable } = new DecompressionStream(format);
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let written = 0;
  const writeSlice = () => {
    writer.write(bytes.subarray(written, written + SLICE)).catch(ignore);
    written += SLICE;
    if (written >= bytes.length) writer.close().catch(ignore);
  };
  // The next slice is written only when those before it have nothing more to give.
  const read = async () => {
    const reading = reader.read();
    while (written < bytes.length && !(await Promise.race([reading, new Promise((idle) => setTimeout(idle))])))
      writeSlice();
    return reading;
  };
  writeSlice();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let next = await read(); !next.done; next = await read()) {
    size += next.value.length;
    chunks.push(next.value);
    if (size <= limit) continue;
    reader.cancel().catch(ignore);
    throw new MaxUploadSizeExceededException('The size of the decompressed body', 'maxBodySize', limit);
  }
  return concatBytes(chunks);
}

/** Undoes gzip or deflate. A body under any other label stays as it is: some clients name a charset there. */
export async function decodeContent(bytes: Bytes, coding: string, limit: number): Promise<Bytes> {
  const format = formatOf(coding, bytes);
  if (!format) return bytes;
  try {
    return await decompress(bytes, format, limit);
  } catch (cause) {
    if (cause instanceof ResponseStatusException) throw cause;
    if (format === 'deflate-raw') return bytes;
    throw new HttpMessageNotReadableException(`The body is not valid ${format} data`, { cause });
  }
}

export function isKnownCoding(coding = ''): boolean {
  return /^(?:(?:x-)?gzip|deflate)$/i.test(coding);
}

/** The 415 for a body that could not be read, if its coding is the likely cause. */
export function unsupportedCoding(coding: string | undefined): ResponseStatusException | undefined {
  if (!coding || coding === 'identity' || isKnownCoding(coding)) return undefined;
  const reason = `The content encoding ${coding} is not supported; send the body in gzip or uncompressed`;
  return new ResponseStatusException(415, reason, { headers: { 'accept-encoding': 'gzip, deflate' } });
}
