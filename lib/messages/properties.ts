const ESCAPED: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

function unescapeText(text: string, line: number): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.|$)/gs, (_, escaped: string) => {
    if (escaped === 'u') throw new Error(`line ${line} has a \\u without four hex digits`);
    if (escaped.length === 5) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    return ESCAPED[escaped] ?? escaped;
  });
}

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

/** Parses the text of a Java .properties file. */
export function parseProperties(text: string): Map<string, string> {
  const entries = new Map<string, string>();
  const lines = text.split(/\r\n|\r|\n/).map((line) => line.replace(/^[ \t\f]+/, ''));
  for (let index = 0; index < lines.length; index++) {
    let line = lines[index] as string;
    if (!line || line[0] === '#' || line[0] === '!') continue;
    const number = index + 1;
    while (continues(line)) line = line.slice(0, -1) + (lines[++index] ?? '');
    const [, key = '', value = ''] = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s.exec(line) ?? [];
    entries.set(unescapeText(key, number), unescapeText(value, number));
  }
  return entries;
}
