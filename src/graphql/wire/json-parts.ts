// Takes JSON apart as text, because parsing it and writing it again would round big integers.

/** An object's members by name, each as JSON text. */
export type Members = Map<string, string>;

/** What `text` holds, or `undefined` if it is not JSON. */
export function tryParse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The items of a well-formed list, or the names and values of a well-formed object in turn. */
export function splitJson(text: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') {
      while (++at < text.length && text[at] !== '"') if (text[at] === '\\') at++;
    } else if (character === '[' || character === '{') {
      if (!depth++) start = at + 1;
    } else if (
      character === ']' || character === '}'
        ? !--depth
        : depth === 1 && (character === ',' || character === ':')
    ) {
      parts.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts.filter(Boolean);
}

/** The members of a well-formed object. */
export function readMembers(text: string): Members {
  const parts = splitJson(text);
  const members: Members = new Map();
  for (let at = 0; at < parts.length; at += 2) {
    members.set(JSON.parse(parts[at]!) as string, parts[at + 1]!);
  }
  return members;
}

export function writeMembers(members: Members): string {
  return `{${[...members].map(([name, value]) => `${JSON.stringify(name)}:${value}`).join()}}`;
}
