import type { Mark } from '../catalog/labels.js';
import type { Node } from '../syntax/node.js';
import { isTemplated } from './problems.js';

/** Keys whose value is a label. Whole words only: `ed_classification` is clinical. */
const LABEL_KEY = /^((data|purview|pii|security)[_-]?)?(classifications?|sensitivity([_-](level|label))?)$/i;
const CONSTANT = /^\s*\{\{-?\s*\(?['"]?(true|false)['"]?\)?\s*(\|\s*as_(bool|native)\s*)?-?\}\}\s*$/i;
const NEGATIVE = /^(none|n\/?a|0|null|not?[ _-].*|non[ _-].*|)$/i;

/** The labels written at a node, as one value, a list, or text with commas. */
export function labelMarks(node: Node, form: Mark['form'] = 'label'): Mark[] {
  if (node.isMapping)
    return [...labelMarks(node.get('level'), form), ...labelMarks(node.get('category'), 'free'), ...keyedMarks(node)];
  if (!node.isList) return scalarMarks(node, form);
  const marks: Mark[] = [];
  for (const item of node.items()) for (const mark of scalarMarks(item, form)) marks.push(mark);
  return marks;
}

function scalarMarks(at: Node, form: Mark['form']): Mark[] {
  const text = at.text();
  if (text === undefined || isTemplated(text)) return [];
  return (text.includes(',') ? text.split(',') : [text]).map((part) => ({ text: part.trim(), at, form }));
}

export function tagMarks(node: Node): Mark[] {
  return labelMarks(node.isMapping ? node.get('') : node, 'flag');
}

/** Whatever in a mapping of free keys, such as dbt's `meta`, could be a label. */
export function keyedMarks(node: Node, skipped: readonly string[] = []): Mark[] {
  return node.keys().flatMap((key) => (skipped.includes(key) ? [] : memberMarks(node.get(key))));
}

/** Whether `memberMarks` could give a mark of the form `label`. */
export function mayBeLabel(member: Node): boolean {
  return member.isMapping || LABEL_KEY.test(String(member.step));
}

export function memberMarks(member: Node, key: string = String(member.step)): Mark[] {
  if (LABEL_KEY.test(key)) return labelMarks(member);
  if (member.isMapping) return keyedMarks(member);
  const flag: Mark = { text: key, at: member, form: 'flag' };
  const switched = constantBoolean(member);
  if (switched !== undefined) return [switched ? flag : { text: key, at: member, form: 'denial' }];
  // Longer text is prose.
  const values = labelMarks(member, 'value').filter(({ text }) => text.length < 60 && !NEGATIVE.test(text));
  return values.length > 0 ? [flag, ...values] : [];
}

/** A boolean, or Jinja that can only be one. */
export function constantBoolean(node: Node): boolean | undefined {
  const constant = typeof node.value === 'string' && CONSTANT.exec(node.value);
  return constant ? constant[1]?.toLowerCase() === 'true' : node.boolean();
}
