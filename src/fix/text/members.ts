import type { Node } from '../../syntax/node.js';
import type { Sheet } from './sheet.js';
import type { Splice } from './splice.js';

/** A member's text as if it began a line: lines end in LF, and the later ones are indented from the first. */
export type Fragment = string;

/** Text of a file that starts at `start`, freed of its indentation and line ends. */
export function lifted(sheet: Sheet, start: number, text: string): Fragment {
  if (!text.includes('\n')) return text;
  return text.replace(new RegExp(`\\r?\\n[ \\t]{0,${indentAt(sheet, start).length}}`, 'g'), '\n');
}

/** Adds a member to a list or mapping: after another, or else first. `spare` is text to step over if it comes next. */
export function insertMember(
  sheet: Sheet,
  collection: Node,
  after: Node | undefined,
  fragment: Fragment,
  spare: string = '',
): Splice {
  sheet.requireOwn(collection);
  const insertion = (offset: number, text: string): Splice => sheet.splice([offset, offset], text);
  const isFlow = sheet.isFlow(collection);
  const opening = sheet.find(collection).value[0];
  const neighbour = after ?? (collection.isList ? collection.items() : sheet.members(collection))[0];
  const [start, end] = neighbour ? sheet.extent(neighbour) : [opening + Number(isFlow), opening];
  const text = placed(sheet, start, fragment);
  if (isFlow && !neighbour && Object.keys(collection.value as object).length === 0) return insertion(start, text);

  const separator = isFlow ? `,${spaceBetween(sheet, collection, start)}` : sheet.newline + indentAt(sheet, start);
  if (!after) return insertion(start, text + separator);
  const point = isFlow ? end : sheet.lineEnd(end);
  const stepped = !isFlow && sheet.text.startsWith(spare + sheet.newline, point) ? spare.length : 0;
  return { ...insertion(point + stepped, separator + text), stacks: collection.isList };
}

export function replaceMember(sheet: Sheet, member: Node, fragment: Fragment): Splice {
  sheet.requireOwn(member);
  const extent = sheet.extent(member);
  return sheet.splice(extent, placed(sheet, extent[0], fragment));
}

function placed(sheet: Sheet, start: number, fragment: Fragment): string {
  if (!fragment.includes('\n')) return fragment;
  const indent = indentAt(sheet, start);
  return fragment.replace(/\n+/g, ({ length }) => sheet.newline.repeat(length) + indent);
}

/** In YAML a dash counts as indentation. */
function indentAt(sheet: Sheet, offset: number): string {
  const line = sheet.text.slice(offset - sheet.column(offset), offset);
  return (/^(?:[ \t]|- )*/.exec(line)?.[0] ?? '').replaceAll('-', ' ');
}

/** What follows a comma in this collection. A lone member shows it only if it has a line to itself. */
function spaceBetween(sheet: Sheet, collection: Node, start: number): string {
  const second = collection.isList ? collection.get(1) : sheet.members(collection)[1];
  if (second?.value !== undefined) return sheet.spaceBefore(sheet.extent(second)[0]);
  const space = sheet.spaceBefore(start);
  return space.includes('\n') ? space : isCompact(sheet) ? '' : ' ';
}

/** JSON with no space after its colons. */
export function isCompact(sheet: Sheet): boolean {
  return sheet.isJson && /":(.)/s.exec(sheet.text)?.[1]?.trim() !== '';
}
