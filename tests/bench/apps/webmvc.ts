import { csrf } from 'hono/csrf';
import { secureHeaders } from 'hono/secure-headers';
import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  Configuration,
  Controller,
  EnableWebMvc,
  GetMapping,
  HttpSession,
  inject,
  Model,
  modelAttribute,
  PostMapping,
  pathVariable,
  RequestMapping,
  ResponseBody,
  ResponseEntity,
  RestController,
  requestAttribute,
  requestBody,
  requestParam,
  Service,
} from 'hono-webmvc';
import { Flag, greeting, Id, OTHER_ROUTES, rows, Signup, TOKEN, User, visitor } from './shared.js';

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
export class PageController {
  @GetMapping('/page', Model)
  page(model) {
    model.addAttribute('title', 'Rows').addAttribute('rows', rows);
    return 'page';
  }

  @GetMapping('/login', HttpSession)
  @ResponseBody()
  login(session) {
    session.setAttribute('user', visitor());
  }

  @GetMapping('/site', HttpSession, Model)
  site(session, model) {
    const user = session.getAttribute('user');
    if (!user) return ResponseEntity.status(401);
    model.addAttribute('title', 'Rows').addAttribute('rows', rows).addAttribute('user', user);
    return 'site';
  }

  @PostMapping('/form', modelAttribute('signup', Signup))
  form({ age }) {
    return `redirect:/done/${age}`;
  }
}

@Configuration()
@EnableWebMvc()
class WebConfig {
  configureDefaultServletHandling(configurer) {
    configurer.enable();
  }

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

export class BenchInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => services;
  getServletConfig = () => [WebConfig, ...others, ApiController, PageController];
  getServletMappings = () => ['/'];

  override onStartup(servletContext) {
    super.onStartup(servletContext);
    servletContext.addFilter('headers', secureHeaders()).addMappingForUrlPatterns('/site');
    servletContext.addFilter('csrf', csrf()).addMappingForUrlPatterns('/site');
  }
}
