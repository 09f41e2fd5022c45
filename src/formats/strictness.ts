import type { Bound } from '../catalog/check.js';

/** The same threshold with its own value shut out, so that `> 0` asks a little more than `>= 0`. */
export function exclusive(bound: Bound): Bound {
  const { value, stricter, text } = bound;
  if (value === undefined || !Number.isFinite(value)) return bound;
  const step = Math.max(Math.abs(value) * Number.EPSILON, Number.MIN_VALUE);
  return stricter === 'higher'
    ? { ...bound, value: value + step, text: `above ${text ?? value}` }
    : { ...bound, value: value - step, text: `below ${text ?? value}` };
}
