import resources from 'embedded-resources';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Bean,
  Configuration,
  CookieSessionStore,
  createApp,
  EnableWebMvc,
  Environment,
  LocaleChangeInterceptor,
  LocaleResolver,
  SessionLocaleResolver,
  SessionStore,
} from 'hono-webmvc';
import { ShopController } from './shop.js';

@Configuration()
@EnableWebMvc()
class WebConfig {
  @Bean(LocaleResolver)
  locales() {
    return new SessionLocaleResolver();
  }

  addInterceptors(registry) {
    registry.addInterceptor(new LocaleChangeInterceptor());
  }
}

@Configuration()
class SessionConfig {
  @Bean(SessionStore, Environment)
  sessions(environment) {
    return new CookieSessionStore({ keys: [environment.get('SESSION_KEY')] });
  }
}

function shopWith(...configuration) {
  class ShopInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
    getRootConfig = () => null;
    getServletConfig = () => [WebConfig, ShopController, ...configuration];
    getServletMappings = () => ['/'];
  }
  return createApp(ShopInitializer, { resources });
}

const [withCookies, withMemory] = [shopWith(SessionConfig), shopWith()];

export default {
  fetch: (request, env, context) => (env.SESSION_KEY ? withCookies : withMemory).fetch(request, env, context),
};
