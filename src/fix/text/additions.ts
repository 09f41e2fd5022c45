import type { Node } from '../../syntax/node.js';
import type { Place, Step } from '../../syntax/place.js';
import { insertMember, lifted, replaceMember } from './members.js';
import { nested, renderMember } from './render.js';
import { setScalar } from './scalars.js';
import type { Sheet } from './sheet.js';
import { Obstacle, type Splice, spliced } from './splice.js';

/** Writes a value at a path, with whatever leads to it. A list that is there keeps its items, and gains one. */
export function put(sheet: Sheet, at: Place, value: unknown): Splice {
  let node = sheet.node(at);
  if (typeof value === 'string' && node.text() !== undefined) return setScalar(sheet, at, value);
  if (node.isList && !Array.isArray(value)) return append(sheet, at, value);
  const missing: Step[] = [];
  for (; node.value === undefined && node.parent; node = node.parent) missing.unshift(node.step);
  const [step, ...rest] = missing;
  if (node.parent && (step === undefined || !node.exists) && !node.isMapping)
    return replaceMember(sheet, node, renderMember(sheet, node.parent, node.step, nested(missing, value)));
  if (step === undefined || !(typeof step === 'number' ? node.isList : node.isMapping))
    throw new Obstacle('Something else is written where the value belongs.');
  sheet.requireOwn(node);
  return insertMember(sheet, node, sheet.members(node).at(-1), renderMember(sheet, node, step, nested(rest, value)));
}

/** Adds to the end of a list. A lone value becomes a list of two. */
export function append(sheet: Sheet, at: Place, value: unknown): Splice {
  const list = sheet.node(at);
  if (list.text() === undefined) {
    const { length } = list.items();
    return put(sheet, list.get(length), value);
  }
  return put(sheet, list, [list.value, value]);
}

/** Inserts a copy of a list's item after it, with one scalar changed. */
export function clone(sheet: Sheet, at: Place, change: Place, value: string): Splice {
  const item = sheet.node(at);
  const [start, end] = sheet.extent(item);
  const inner = setScalar(sheet, change, value);
  const copy = spliced(sheet.text.slice(start, end), [
    { ...inner, start: inner.start - start, end: inner.end - start },
  ]);
  return insertMember(sheet, item.parent as Node, item, lifted(sheet, start, copy));
}
