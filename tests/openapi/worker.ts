import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  createApp,
  GetMapping,
  RestController,
  WebRequest,
} from 'hono-webmvc';
import { ApiResponse, createOpenApiDocument } from 'hono-webmvc/openapi';
import * as z from 'zod/mini';

@RestController()
class Documents {
  @GetMapping('/openapi.json', WebRequest)
  @ApiResponse({ schema: z.object({ openapi: z.string() }) })
  document(request: WebRequest) {
    return createOpenApiDocument(request);
  }
}

class Initializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  override getServletConfig = () => [Documents];
  override getServletMappings = () => ['/api/*'];
}

export default createApp(Initializer);
