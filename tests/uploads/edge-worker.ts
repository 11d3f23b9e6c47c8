import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  createApp,
  HiddenHttpMethodFilter,
  PutMapping,
  ResponseEntity,
  RestController,
  requestParam,
} from 'hono-webmvc';
import * as z from 'zod';

@RestController()
class EchoController {
  @PutMapping('/', requestParam('file', z.file()))
  echo(file: File) {
    return ResponseEntity.attachment(file);
  }
}

class EchoInitializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => null;
  getServletConfig = () => [EchoController];
  getServletMappings = () => ['/'];
  getServletFilters = () => [new HiddenHttpMethodFilter()];
}

export default createApp(EchoInitializer, { limits: { maxFileSize: 1_000_000 } });
