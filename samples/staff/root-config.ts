import { ComponentScan, Configuration, Import } from 'hono-webmvc';
import { RedisConfig } from './redis-config.js';
import * as services from './services/index.js';
import * as storage from './storage/index.js';

/** What the pages and the API share. */
@Configuration()
@Import(RedisConfig)
@ComponentScan([storage, services])
export class RootConfig {}
