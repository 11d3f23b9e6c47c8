// The server for the benchmark of limits. It binds the one case that CASE names, and tells its own CPU time.
import * as mvc from 'hono-webmvc';
import { serve } from 'hono-webmvc/node';
import { HOST, PORT, ROOT } from '../apps/shared.js';
import { CASES, Formatted } from '../limit-cases.mjs';

const { argument, schema, type, reference = schema } = CASES[process.env.CASE];
const ARGUMENTS = {
  body: () => mvc.requestBody(schema),
  command: () => mvc.modelAttribute('form', schema),
  parameter: () => mvc.requestParam('r', schema),
};

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

@mvc.RestController()
class LimitsController {
  @mvc.GetMapping('/json')
  cpu() {
    return cpuTime();
  }

  @mvc.PostMapping({ path: '/bind', consumes: type.split(';')[0] }, ARGUMENTS[argument]())
  bind() {}

  @mvc.PostMapping('/zod', mvc.requestBody())
  async zodAlone(text: string) {
    const before = cpuTime();
    const { issues } = await reference['~standard'].validate(JSON.parse(text));
    if (issues) throw new Error('The input for zod alone is not valid');
    return cpuTime() - before;
  }
}

@mvc.Configuration()
@mvc.EnableWebMvc()
class WebConfig {
  addFormatters(registry) {
    registry.addConverter(Formatted, (text) => Number(BigInt(text)));
  }
}

class Initializer extends mvc.AbstractAnnotationConfigDispatcherServletInitializer {
  getServletConfig = () => [WebConfig, LimitsController];
  getServletMappings = () => ['/'];
}

await serve(mvc.createApp(Initializer, { root: ROOT }), { port: PORT, hostname: HOST });
