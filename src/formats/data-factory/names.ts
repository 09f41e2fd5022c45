import type { Node } from '../../syntax/node.js';
import { hasToken } from '../templating.js';

/** ARM's own limit on an expression. */
const LONGEST_EXPRESSION = 24_576;
const CONCAT = /^\[concat\((.*), ?'([^']*)\/([^'/]+)'\)\]$/i;
const CONCAT_APART = /^\[concat\((.*), ?'\/', ?'([^'/]+)'\)\]$/i;
const FORMAT = /^\[format\('\{0\}\/\{1\}', ?(.*), ?'([^'/]+)'\)\]$/i;
const FORMAT_INLINE = /^\[format\('\{0\}\/([^'/{]+)', ?(.*)\)\]$/i;

/** A name as it is written. Undefined for an ARM or Data Factory expression, and for a token. */
export function literal(node: Node): string | undefined {
  const text = node.text();
  return text === undefined || isArmExpression(text) || text.startsWith('@') || hasToken(text) ? undefined : text;
}

function isArmExpression(text: string): boolean {
  return text.startsWith('[') && text.endsWith(']');
}

/** Splits an ARM name or resource id at its last slash, where what follows the slash is written out. */
export function splitArmName(text: string): { parent: string; name: string } | undefined {
  if (text.length > LONGEST_EXPRESSION) return undefined;
  const [parent, name] = isArmExpression(text) ? splitExpression(text) : splitLiteral(text);
  return name && !hasToken(name) ? { parent: parent ?? '', name } : undefined;
}

function splitLiteral(text: string): (string | undefined)[] {
  const slash = text.lastIndexOf('/');
  return [text.slice(0, slash + 1), text.slice(slash + 1)];
}

function splitExpression(text: string): (string | undefined)[] {
  const concat = CONCAT.exec(text);
  if (concat) return [`${concat[1]}${concat[2]}`, concat[3]];
  return (CONCAT_APART.exec(text) ?? FORMAT.exec(text))?.slice(1) ?? FORMAT_INLINE.exec(text)?.slice(1).reverse() ?? [];
}
