import * as z from 'zod';

const MAX_PHOTO_SIZE = 2 * 1024 * 1024;

const SIGNATURES = {
  'image/png': /^89504e470d0a1a0a/,
  'image/jpeg': /^ffd8ff/,
  'image/webp': /^52494646.{8}57454250/,
};

export interface Photo {
  readonly name: string;
  readonly type: string;
  readonly bytes: Uint8Array;
}

/** By the content: the type that comes with an upload is only what the client claims. */
function imageTypeOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(start))?.[0];
}

/** Turns an uploaded file into a Photo. Its messages are codes of the files in messages/. */
export const PhotoUpload = z
  .file()
  .max(MAX_PHOTO_SIZE, 'photo.tooLarge')
  .transform(async (file, context): Promise<Photo> => {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const type = imageTypeOf(bytes);
    if (type) return { name: file.name.replaceAll('\0', ''), type, bytes };
    context.addIssue({ code: 'custom', message: 'photo.notAnImage' });
    return z.NEVER;
  });
