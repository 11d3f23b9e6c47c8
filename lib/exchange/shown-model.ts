/** The model that the development error page lists the keys of. It is kept only where that page is on. */
export class ShownModel {
  model: object | undefined;
}
