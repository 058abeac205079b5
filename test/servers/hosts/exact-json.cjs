// PostGraphile reads requests and json columns with JSON.parse, and so rounds big numbers itself.
// With this it keeps their text, so any digit that a test finds changed was changed by the client.
const { parse } = JSON;

function keepText(_key, value, { source }) {
  const isRounded =
    typeof value === 'number' && /^[-\d.]{16,}$/.test(source) && `${value}` !== source;
  return isRounded ? JSON.rawJSON(source) : value;
}

JSON.parse = (text, reviver) => parse(text, reviver ?? keepText);
