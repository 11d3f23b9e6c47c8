import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  Controller,
  createApp,
  EnableWebMvc,
  GetMapping,
  HiddenHttpMethodFilter,
  inject,
  Model,
  modelAttribute,
  PostMapping,
  pathVariable,
  RequestMapping,
  RestController,
  requestAttribute,
  requestBody,
  requestParam,
  Service,
} from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { Flag, greeting, HOST, Id, OTHER_ROUTES, PORT, ROOT, rows, Signup, TOKEN, User } from './shared.js';

@RestController()
class ApiController {
  @GetMapping('/json')
  json() {
    return greeting();
  }

  @GetMapping('/api/users/{id}', pathVariable('id', Id), requestParam('active', Flag), requestAttribute('tenant'))
  show(id, active, tenant) {
    return { id, active, tenant };
  }

  @PostMapping('/api/users', requestBody(User))
  create(user) {
    return { id: 7, ...user };
  }
}

@Controller()
class PageController {
  @GetMapping('/page', Model)
  page(model) {
    model.addAttribute('title', 'Rows').addAttribute('rows', rows);
    return 'page';
  }

  @PostMapping('/form', modelAttribute('signup', Signup))
  form({ age }) {
    return `redirect:/done/${age}`;
  }
}

@Configuration()
@EnableWebMvc()
class WebConfig {
  addInterceptors(registry) {
    const authenticate = {
      preHandle(request, response) {
        const isKnown = request.getHeader('authorization') === TOKEN;
        if (isKnown) request.setAttribute('user', 'bench');
        else response.setStatus(401);
        return isKnown;
      },
    };
    const findTenant = {
      preHandle(request) {
        request.setAttribute('tenant', request.getHeader('x-tenant') ?? 'main');
        return true;
      },
    };
    for (const interceptor of [authenticate, findTenant])
      registry.addInterceptor(interceptor).addPathPatterns('/api/**');
  }
}

/** A hundred beans, each of which injects the one before it. */
const services = [];
for (let count = 0; count < 100; count++) {
  const previous = services.at(-1);
  @Service()
  class OtherService {
    readonly previous = previous && inject(previous);
  }
  services.push(OtherService);
}

const id = () => pathVariable('id');

function otherController(area: number) {
  @RestController()
  @RequestMapping(`/area${area}`)
  class OtherController {
    readonly service = inject(services[area % services.length]);
    @GetMapping('/thing0') thing0() {
      return greeting();
    }
    @GetMapping('/thing1/{id}', id()) thing1() {
      return greeting();
    }
    @GetMapping('/thing2') thing2() {
      return greeting();
    }
    @GetMapping('/thing3/{id}', id()) thing3() {
      return greeting();
    }
    @GetMapping('/thing4') thing4() {
      return greeting();
    }
    @GetMapping('/thing5/{id}', id()) thing5() {
      return greeting();
    }
    @GetMapping('/thing6') thing6() {
      return greeting();
    }
    @GetMapping('/thing7/{id}', id()) thing7() {
      return greeting();
    }
    @GetMapping('/thing8') thing8() {
      return greeting();
    }
    @GetMapping('/thing9/{id}', id()) thing9() {
      return greeting();
    }
  }
  return OtherController;
}

const others = Array.from({ length: OTHER_ROUTES / 10 }, (_, area) => otherController(area));

class BenchInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => services;
  getServletConfig = () => [WebConfig, ...others, ApiController, PageController];
  getServletMappings = () => ['/'];
  getServletFilters = () => (process.env.HIDDEN_METHOD ? [new HiddenHttpMethodFilter()] : []);
}

const began = performance.now();
const app = createApp(BenchInitializer, { root: ROOT });
await app.start();
const startTime = performance.now() - began;
// Mounted or wrapped, an app gets its requests from @hono/node-server and Hono, like any other Hono app.
await serve(process.env.THROUGH_FETCH ? { fetch: app.fetch } : app, { port: PORT, hostname: HOST });
console.log(`start ${startTime}`);
