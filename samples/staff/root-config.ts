import { fileURLToPath } from 'node:url';
import { Bean, ComponentScan, Configuration, Environment, Import } from 'hono-webmvc';
import * as z from 'zod';
import * as services from './services/index.js';
import { SessionConfig } from './session-config.js';
import { Database } from './storage/database.js';
import * as storage from './storage/index.js';

const DEFAULT_FILE = fileURLToPath(new URL('data/staff.db', import.meta.url));

/** What the pages and the API share. */
@Configuration()
@Import(SessionConfig)
@ComponentScan([storage, services])
export class RootConfig {
  @Bean(Database, Environment)
  database(env: Environment): Promise<Database> {
    return Database.open(env.get('DATABASE_FILE', z.string().min(1).default(DEFAULT_FILE)));
  }
}
