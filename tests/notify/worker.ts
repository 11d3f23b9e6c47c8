import resources from 'embedded-resources';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Bean,
  Configuration,
  Controller,
  createApp,
  GetMapping,
  HandlerExceptionResolver,
  NotifyingExceptionResolver,
} from 'hono-webmvc';

const state = { isReleased: false, sent: [] };

/** Goes on only while the runtime keeps the timers of the request that failed. */
async function notify({ error }) {
  while (!state.isReleased) await new Promise((resolve) => setTimeout(resolve, 5));
  state.sent.push(error.message);
}

@Configuration()
class WebConfig {
  @Bean(HandlerExceptionResolver)
  errors() {
    return new NotifyingExceptionResolver()
      .addMapping(RangeError, 'sorry', 503)
      .addPriority(RangeError, 'high')
      .addNotificationService('high', { notify });
  }
}

@Controller()
class FailingController {
  @GetMapping('/fail')
  fail() {
    throw new RangeError('no disk');
  }

  @GetMapping('/release')
  release() {
    state.isReleased = true;
    return new Response(state.sent.join());
  }
}

class FailingInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => null;
  getServletConfig = () => [WebConfig, FailingController];
  getServletMappings = () => ['/'];
}

export default createApp(FailingInitializer, { resources });
