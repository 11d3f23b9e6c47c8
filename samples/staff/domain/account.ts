/** An editor may change the directory, and a viewer may not. */
export type Role = 'EDITOR' | 'VIEWER';

export interface Account {
  readonly username: string;
  readonly role: Role;
  readonly passwordHash: string;
}

export const DEMO_LOGIN = { username: 'admin', password: 'demo-password' };
