/** Text without case or accents, for searching and sorting. SQLite's own `lower` knows only ASCII. */
export function searchText(...texts: unknown[]): string {
  return texts
    .join(' ')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replaceAll('\0', ' ')
    .toLowerCase();
}
