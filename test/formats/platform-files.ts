export const json = (value) => JSON.stringify(value, null, 2);

/** The edits that move everything under one folder to another, with `changes` (by old path) made on the way. */
export function moved(files, from, to, changes = {}) {
  return Object.fromEntries(
    Object.entries({ ...files, ...changes })
      .filter(([path]) => path.startsWith(from))
      .flatMap(([path, text]) => [[path, null], ...(text === null ? [] : [[to + path.slice(from.length), text]])]),
  );
}

/** The same files under another folder. */
export function copied(files, from, to) {
  return Object.fromEntries(Object.entries(moved(files, from, to)).filter(([, text]) => text !== null));
}
