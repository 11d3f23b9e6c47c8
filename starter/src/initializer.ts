import { except } from 'hono/combine';
import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  type DefaultServletHandlerConfigurer,
  EnableWebMvc,
  type WebMvcConfigurer,
} from 'hono-webmvc';
import { Greeter } from './greeter.js';
import { GreetingController } from './greeting-controller.js';

/** Refuses a form that another site makes a browser post. A client with neither header, such as curl, is no browser. */
const sameSiteForms = except((c) => !c.req.header('origin') && !c.req.header('sec-fetch-site'), csrf());

@Configuration()
@EnableWebMvc()
class WebConfig implements WebMvcConfigurer {
  /** Serves public/ for the paths that no controller takes. */
  configureDefaultServletHandling(configurer: DefaultServletHandlerConfigurer): void {
    configurer.enable();
  }
}

export class AppInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  protected override getRootConfig() {
    return [Greeter];
  }

  protected override getServletConfig() {
    return [WebConfig, GreetingController];
  }

  protected override getServletMappings() {
    return ['/'];
  }

  protected override getServletFilters() {
    // Under the default policy, browsers would not say that a form is this site's own.
    return [secureHeaders({ referrerPolicy: 'same-origin' }), sameSiteForms];
  }
}
