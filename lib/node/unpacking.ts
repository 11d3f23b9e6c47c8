import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import type { Resource } from '../resource/resources.js';

/** Beyond this size, unpacking would hold up other requests. */
const MAX_UNPACKED = 8 * 1024 * 1024;

/** Whether `app.js.br` or `app.js.gz` holds just what `app.js` does. */
export function unpacksTo(packed: Resource, file: Resource): boolean {
  const unpack = packed.path.endsWith('.br') ? brotliDecompressSync : gunzipSync;
  if (Math.max(file.size, packed.size) > MAX_UNPACKED) return false;
  try {
    return unpack(packed.bytes(), { maxOutputLength: file.size + 1 }).equals(file.bytes());
  } catch {
    return false;
  }
}
