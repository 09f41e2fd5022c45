import { type Line, type Lines, TAB_WIDTH } from './tmdl-lines.js';
import { Unreadable } from './unreadable.js';

const FENCE = '```';
/** What can follow an object's expression. It matters only where the expression is indented no deeper than they are. */
const MEMBER = /^(\w+:|\/\/\/|isHidden$|(annotation|changedProperty|extendedProperty|columnPermission|kpi)\b)/i;

/**
 * Takes the DAX, M or JSON after an `=`, so that none of it is read as TMDL. Its indentation is dropped.
 * `step` is how much deeper than `owner` its properties are: 0 where it has none.
 */
export function readExpression(lines: Lines, owner: Line, inline: string, step: number = TAB_WIDTH): string {
  if (inline === FENCE) return readFenced(lines, owner);
  const belongs = ({ indent, text }: Line): boolean =>
    indent > owner.indent + step || (indent > owner.indent && inline === '' && !MEMBER.test(text));
  const parts = inline === '' ? [] : [inline];
  for (let line = lines.peek(); line && belongs(line); line = lines.peek()) {
    parts.push(line.text);
    lines.take();
  }
  return parts.join('\n');
}

function readFenced(lines: Lines, owner: Line): string {
  const parts: string[] = [];
  for (let line = lines.take(); line; line = lines.take()) {
    if (line.text === FENCE) return parts.join('\n');
    // The next expression's opening fence: this one was left open, and has swallowed the objects in between.
    if (line.text.endsWith(FENCE) && line.text.slice(0, -FENCE.length).trimEnd().endsWith('=')) break;
    if (line.text.endsWith(FENCE)) return [...parts, line.text.slice(0, -FENCE.length)].join('\n');
    parts.push(line.text);
  }
  throw new Unreadable('an expression opens with three backticks and is never closed', owner.start, 'Close it.');
}
