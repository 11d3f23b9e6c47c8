/** What a request keeps for the development error page, where that is on. */
export class ErrorDetailsState {
  /** The view's model, or else the handler's. */
  model: object | undefined;
  isShown = false;
}

/** The application's own policy would strip the page of its style. This one allows nothing else. */
export const ERROR_PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'";
