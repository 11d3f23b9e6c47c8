// The methods of Java's and Spring's classes that have a translation.

/**
 * By `Receiver.method(Kind, …)`: the kind of the result, with `?` if it may be null, and its code. In that, `$0` is the
 * receiver and `$1` the first argument. `Text` is a string that must not be null, and `static` marks a class's own method.
 */
export type Library = Readonly<Record<string, readonly [result: string, code: string]>>;

export const JAVA_LIBRARY: Library = {
  'String.equals(Object)': ['boolean', '$0 === $1'],
  'String.equalsIgnoreCase(String)': ['boolean', '$0.toLowerCase() === $1?.toLowerCase()'],
  'String.isEmpty()': ['boolean', '$0.length === 0'],
  'String.isBlank()': ['boolean', '$0.trim().length === 0'],
  'String.length()': ['int', '$0.length'],
  'String.trim()': ['String', '$0.trim()'],
  'String.toString()': ['String', '$0'],
  'String.toUpperCase()': ['String', '$0.toUpperCase()'],
  'String.toLowerCase()': ['String', '$0.toLowerCase()'],
  'String.contains(Text)': ['boolean', '$0.includes($1)'],
  'String.startsWith(Text)': ['boolean', '$0.startsWith($1)'],
  'String.endsWith(Text)': ['boolean', '$0.endsWith($1)'],
  'enum.name()': ['String', '$0'],
  'enum.equals(enum)': ['boolean', '$0 === $1'],
  'Object.equals(String)': ['boolean', '$0 === $1'],
  'List.size()': ['int', '$0.length'],
  'List.isEmpty()': ['boolean', '$0.length === 0'],
  'List.add(Object)': ['void', '$0.push($1)'],
  'Map.put(Literal, Object)': ['void', '$0[$1] = $2'],
  'static String.valueOf(int)': ['String', 'String($1)'],
  'static String.valueOf(boolean)': ['String', 'String($1)'],
  'new ArrayList()': ['List', '[]'],
  'new LinkedList()': ['List', '[]'],
  'new HashMap()': ['Map', '{}'],
  'new LinkedHashMap()': ['Map', '{}'],
  'new Date()': ['Date', 'new Date()'],
  'new Date(int)': ['Date', 'new Date($1)'],
};
