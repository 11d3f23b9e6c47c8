import { Controller, type ModelAndView, RequestMapping, ResponseStatusException, view, WebRequest } from 'hono-webmvc';

/** The error page that PagesInitializer registers. */
@Controller()
export class ErrorController {
  @RequestMapping('/error', WebRequest)
  show(request: WebRequest): ModelAndView {
    const failure = request.errorAttributes;
    if (!failure) throw new ResponseStatusException(404);
    return view('error', { status: failure.status });
  }
}
