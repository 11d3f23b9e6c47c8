import { getMimeType } from 'hono/utils/mime';
import { memoize } from '../support/collections.js';

export const OCTET_STREAM = 'application/octet-stream';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN_DOCUMENT = 'application/vnd.oasis.opendocument';

/** Common types that Hono's table lacks. */
const MORE_TYPES: Record<string, string> = {
  vtt: 'text/vtt; charset=utf-8',
  md: 'text/markdown; charset=utf-8',
  tsv: 'text/tab-separated-values; charset=utf-8',
  vcf: 'text/vcard; charset=utf-8',
  cjs: 'text/javascript; charset=utf-8',
  mov: 'video/quicktime',
  m4v: 'video/mp4',
  m4s: 'video/iso.segment',
  mkv: 'video/x-matroska',
  mpg: 'video/mpeg',
  wmv: 'video/x-ms-wmv',
  m4a: 'audio/mp4',
  ogg: 'audio/ogg',
  wav: 'audio/wav',
  flac: 'audio/flac',
  apng: 'image/apng',
  heic: 'image/heic',
  heif: 'image/heif',
  jxl: 'image/jxl',
  ttc: 'font/collection',
  m3u8: 'application/vnd.apple.mpegurl',
  mpd: 'application/dash+xml',
  srt: 'application/x-subrip',
  rss: 'application/rss+xml',
  atom: 'application/atom+xml',
  xsl: 'application/xslt+xml',
  xslt: 'application/xslt+xml',
  geojson: 'application/geo+json',
  yaml: 'application/yaml',
  yml: 'application/yaml',
  toml: 'application/toml',
  tar: 'application/x-tar',
  '7z': 'application/x-7z-compressed',
  jar: 'application/java-archive',
  apk: 'application/vnd.android.package-archive',
  doc: 'application/msword',
  xls: 'application/vnd.ms-excel',
  ppt: 'application/vnd.ms-powerpoint',
  docx: `${OFFICE}.wordprocessingml.document`,
  xlsx: `${OFFICE}.spreadsheetml.sheet`,
  pptx: `${OFFICE}.presentationml.presentation`,
  odt: `${OPEN_DOCUMENT}.text`,
  ods: `${OPEN_DOCUMENT}.spreadsheet`,
  odp: `${OPEN_DOCUMENT}.presentation`,
};

const typeOfExtension = memoize((end) => getMimeType(end) ?? getMimeType(end, MORE_TYPES) ?? OCTET_STREAM);

/** @param own the application's types by extension, which outrank ours unless they only leave out the charset */
export function contentTypeOf(filename: string, own?: ReadonlyMap<string, string>): string {
  const dot = filename.lastIndexOf('.');
  if (dot < 0) return OCTET_STREAM;
  const known = typeOfExtension(filename.slice(dot));
  const given = own?.get(filename.slice(dot + 1).toLowerCase());
  return given === undefined || known.startsWith(`${given};`) ? known : given;
}
