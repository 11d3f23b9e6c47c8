/** What has been added to a list that starts with some defaults. */
export class Additions<T> {
  added: T[] = [];
  hasDefaults = true;

  clear(): void {
    this.added = [];
    this.hasDefaults = false;
  }
}
