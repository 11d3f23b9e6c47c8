const SPECIAL = /[&<>"']/;
const LAST_SPECIAL = 62;
/** Up to this length, looking at each character is quicker than calling on a regex. */
const SHORT = 16;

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
  if (text.length > SHORT && !SPECIAL.test(text)) return text;
  let escaped = '';
  let copied = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    const entity = code > LAST_SPECIAL ? undefined : entityFor(code);
    if (entity === undefined) continue;
    escaped += index > copied ? text.slice(copied, index) + entity : entity;
    copied = index + 1;
  }
  return copied === 0 ? text : escaped + text.slice(copied);
}
