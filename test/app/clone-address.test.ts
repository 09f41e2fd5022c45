import { describe, expect, it } from 'vitest';
import { trustedCloneUrl } from '../../src/app/git/remote.js';

describe('a clone address', () => {
  it.each([
    ['https://github.com/a/b.git', 'https://api.github.com'],
    ['https://town.ghe.com/a/b.git', 'https://api.town.ghe.com'],
    ['https://git.town.example/a/b.git', 'https://git.town.example/api/v3'],
  ])('%s belongs to %s', (url, api) => {
    expect(trustedCloneUrl(url, api)).toBe(url);
  });

  it.each([
    ['http://github.com/a/b.git', 'https://api.github.com'],
    ['https://github.com.example/a/b.git', 'https://api.github.com'],
    ['https://github.com@other.example/a/b.git', 'https://api.github.com'],
    ['https://town.example/a/b.git', 'https://api.town.example/api/v3'],
    ['/srv/b.git', 'https://api.github.com'],
  ])('%s does not belong to %s', (url, api) => {
    expect(() => trustedCloneUrl(url, api)).toThrow('will not fetch it');
  });
});
