import { ApplicationContext, Bean, Configuration, inject, PostConstruct, PreDestroy } from 'hono-webmvc';
import { startApp } from './app.js';

/** Starts an app, and gives it with its dispatcher's context. */
export async function startContext({ web = [], ...parts }) {
  let context: ApplicationContext;
  class Probe {
    constructor() {
      context = inject(ApplicationContext);
    }
  }
  const app = await startApp({ ...parts, web: [...web, Probe] });
  return { app, context };
}

/** A configuration class with one `@Bean` method: its token, the tokens that it lists, and last the method. */
export function beanOf(token, ...given) {
  @Configuration()
  class Config {
    @Bean(token, ...given.slice(0, -1))
    make(...beans) {
      return given.at(-1)(...beans);
    }
  }
  return Config;
}

/** A class that injects the tokens, and notes `open name` and `close name`. */
export function tracedBean(name: string, events: string[], ...needs) {
  class Traced {
    needs = needs.map((token) => inject(token));
    @PostConstruct()
    open() {
      events.push(`open ${name}`);
    }
    @PreDestroy()
    close() {
      events.push(`close ${name}`);
    }
  }
  return Traced;
}
