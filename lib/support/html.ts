const SPECIAL = /[&<>"']/;

function entityFor(code: number): string | undefined {
  switch (code) {
    case 34:
      return '&quot;';
    case 38:
      return '&amp;';
    case 39:
      return '&#39;';
    case 60:
      return '&lt;';
    case 62:
      return '&gt;';
    default:
      return undefined;
  }
}

/** Makes a value safe as HTML text or as a quoted attribute. Null and undefined print nothing. */
export function escapeHtml(value: unknown): string {
  if (typeof value === 'number') return String(value);
  const text = typeof value === 'string' ? value : String(value ?? '');
  const first = text.search(SPECIAL);
  if (first < 0) return text;
  let escaped = '';
  let copied = 0;
  for (let index = first; index < text.length; index++) {
    const entity = entityFor(text.charCodeAt(index));
    if (entity === undefined) continue;
    escaped += text.slice(copied, index) + entity;
    copied = index + 1;
  }
  return escaped + text.slice(copied);
}
