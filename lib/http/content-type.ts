import { getMimeType } from 'hono/utils/mime';

export const OCTET_STREAM = 'application/octet-stream';

export function contentTypeOf(filename: string): string {
  return getMimeType(filename) ?? OCTET_STREAM;
}
