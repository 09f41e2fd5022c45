/** Past this many names, searching for them costs more than parsing every file. */
const MOST_NAMES = 400;
/** Anchored, so that it fails once and not at every character. */
const NOTHING = /^(?!)/;

/** Finds YAML that may hold any of some names as a value, or inside a `ref()`. It says yes too often, never too seldom. */
export function mentionOf(names: Iterable<string>): RegExp {
  const escaped = [...names].map((name) =>
    name.replace(/[^\w]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
  if (escaped.length > MOST_NAMES) return /(?:)/;
  return escaped.length === 0 ? NOTHING : new RegExp(`(?:${escaped.join('|')})(?=[ \\t]*(?:["',}\\]#\\\\]|$))`, 'im');
}
