import { Controller, Model, RequestMapping, WebRequest } from 'hono-webmvc';

/** The error page that PagesInitializer registers. */
@Controller()
export class ErrorController {
  @RequestMapping('/error', WebRequest, Model)
  show(request: WebRequest, model: Model): string {
    const failure = request.errorAttributes;
    // The API keeps its problem documents.
    if (failure?.path.startsWith(`${request.contextPath}/api/`)) throw failure.error;
    model.addAttribute('status', failure?.status);
    return 'error';
  }
}
