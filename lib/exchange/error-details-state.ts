/** What a request keeps for the development error page, where that is on. */
export class ErrorDetailsState {
  /** The view's model, or else the handler's. */
  model: object | undefined;
  isShown = false;
}
