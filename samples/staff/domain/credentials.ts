import * as z from 'zod';

export const Credentials = z.object({
  username: z.string().trim().min(1).max(80),
  password: z.string().min(1).max(200),
});
export type Credentials = z.output<typeof Credentials>;
