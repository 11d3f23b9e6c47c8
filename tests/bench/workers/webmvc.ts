import { createApp } from 'hono-webmvc';
import resources from '../.build/resources.gen.js';
import { BenchInitializer } from '../apps/webmvc.js';

export default createApp(BenchInitializer, {
  resources,
  env: { NODE_ENV: 'production' },
  logger: { ...console, warn() {} },
});
