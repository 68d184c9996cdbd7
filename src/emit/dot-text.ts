const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text that has been through `plainText`, for one of Graphviz's HTML-like labels. Those cannot hold empty text. */
export function labelText(plain: string): string {
  return plain.replace(/[&<>"]/g, (mark) => ENTITIES[mark]) || " ";
}

/** Lines of at most `width` characters where the words allow it, as Graphviz does not wrap. */
export function wrap(words: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 1 + word.length <= width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Names with commas between them, as the lines of a label. */
export function listLines(plainNames: readonly string[], width: number): string[] {
  const words = plainNames.map((name, index) => (index < plainNames.length - 1 ? `${name},` : name));
  return wrap(words, width).map(labelText);
}
