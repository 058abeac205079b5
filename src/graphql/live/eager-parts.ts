import type { PartSplitter } from './multipart';

/** Each try parses the part from its start. After this many, wait for the part's delimiter. */
const MOST_TRIES = 64;

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Gives each part as soon as it holds a whole JSON object. PostGraphile 5 writes the delimiter that
 * ends an event only with the next event, which may never come.
 */
export function eagerly(split: PartSplitter): (piece: string) => string[] {
  let given = '';
  let tries = 0;
  return piece => {
    const parts = split(piece);
    if (parts.length) {
      if (parts[0] === given) parts.shift();
      given = '';
      tries = 0;
    }
    if (!given && !split.isClosed && piece.trimEnd().endsWith('}') && tries < MOST_TRIES) {
      const text = split.peek();
      // A heartbeat has no text, and is not counted: it never becomes a part, which resets the
      // count.
      if (text) tries++;
      if (isJson(text)) parts.push((given = text));
    }
    return parts;
  };
}
