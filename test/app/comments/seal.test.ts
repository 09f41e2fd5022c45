import { describe, expect, it } from 'vitest';
import { Seal } from '../../../src/app/conversation/seal.js';

describe('a sealed note', () => {
  const seal = new Seal('key', 1, 2);
  const body = seal.close({ to: '7' });

  it('opens only with its own key, repository and pull request', () => {
    const seals = [seal, new Seal('other', 1, 2), new Seal('key', 2, 2), new Seal('key', 1, 3)];
    expect(seals.map((each) => each.open(body))).toEqual([{ to: '7' }, undefined, undefined, undefined]);
  });

  it('does not open once it is changed or quoted', () => {
    expect(seal.open(body.replace(btoa('{"to":"7"}'), btoa('{"to":"8"}')))).toBeUndefined();
    expect(seal.open(`> ${body}`)).toBeUndefined();
  });
});
