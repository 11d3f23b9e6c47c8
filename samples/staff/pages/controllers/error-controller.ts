import { Controller, Model, RequestMapping, ResponseStatusException, WebRequest } from 'hono-webmvc';

/** The error page that PagesInitializer registers. */
@Controller()
export class ErrorController {
  @RequestMapping('/error', WebRequest, Model)
  show(request: WebRequest, model: Model): string {
    const failure = request.errorAttributes;
    if (!failure) throw new ResponseStatusException(404);
    model.addAttribute('status', failure.status);
    return 'error';
  }
}
