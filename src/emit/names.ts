/**
 * A user's text for a comment or a label in any output language. What could end a comment, join lines or start a
 * directive is broken up or becomes `_`, and so does all that is not ASCII.
 */
export function plainText(text: string): string {
  return text
    .replace(/[^\x20-\x7e]|[\\`]/gu, "_")
    .replace(/\*(?=[/)])|[/(](?=\*)|\?(?=\?)/g, "$& ")
    .trimEnd();
}

/** A user's prose as lines of a comment. Each later line starts with `...`, as tools read directives at the start. */
export function commentLines(text: string): string[] {
  const lines = plainText(text.replaceAll("`", "'")).match(/\S.{0,99}(?= |$)|\S+/g) ?? [];
  return lines.map((line, index) => (index === 0 ? line : `... ${line}`));
}

/** FNV-1a, as eight lower-case hexadecimal digits. */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Lower-case letters, digits and single underscores, starting with a letter. */
export function identifier(name: string): string {
  const words: string[] = name.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  // Or all names in another script would share their files and symbols.
  if (/\P{ASCII}/u.test(name)) words.push(`u${digest(name.toLowerCase())}`);
  return (/^[a-z]/.test(words[0] ?? "") ? words : ["x", ...words]).join("_");
}

/** The name of a pair's files, without their ending. */
export function fileStem(upstream: string, downstream: string): string {
  return identifier(`${upstream} on ${downstream}`).replaceAll("_", "-");
}

/** An identifier for each name, numbered where two would be the same. */
export function distinctIdentifiers(names: readonly string[], reserved: readonly string[] = []): string[] {
  const taken = new Set(reserved);
  return names.map((name) => {
    let candidate = identifier(name);
    for (let number = 2; taken.has(candidate); number++) candidate = `${identifier(name)}_${number}`;
    taken.add(candidate);
    return candidate;
  });
}

/** A string literal in ASCII, for TypeScript and JSON. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[^\x20-\x7e]|</g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
