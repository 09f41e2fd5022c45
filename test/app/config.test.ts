import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { readConfig } from '../../src/app/config.js';
import { UserError } from '../../src/user-error.js';

const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
const pem = privateKey.export({ type: 'pkcs1', format: 'pem' }).toString();
const VALID = { APP_ID: '7', PRIVATE_KEY: pem, WEBHOOK_SECRET: 's' };

describe('the configuration', () => {
  it.each([pem, pem.replaceAll('\n', '\\n'), pem.replaceAll('\n', '\r\n'), btoa(pem)])('takes key form %#', (key) => {
    expect(readConfig({ ...VALID, PRIVATE_KEY: key }).privateKey).toBe(
      privateKey.export({ type: 'pkcs8', format: 'pem' }),
    );
  });

  it.each([
    [{ APP_ID: undefined }, 'APP_ID is not set'],
    [{ APP_ID: 'Iv1.abc' }, 'APP_ID must be a whole number'],
    [{ WEBHOOK_SECRET: ' ' }, 'WEBHOOK_SECRET is not set'],
    [{ PRIVATE_KEY: undefined }, 'Neither PRIVATE_KEY nor PRIVATE_KEY_PATH'],
    [{ PRIVATE_KEY: pem.slice(0, 80) }, 'PRIVATE_KEY does not hold a private key'],
    [{ PRIVATE_KEY: undefined, PRIVATE_KEY_PATH: 'absent.pem' }, 'Cannot read the file that PRIVATE_KEY_PATH names'],
    [{ PORT: '70000' }, 'PORT must be a whole number from 0 to 65535'],
    [{ GITHUB_API_URL: 'github.example' }, 'GITHUB_API_URL must be an address'],
    [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL must be one of'],
  ])('refuses mistake %#, and names it', (mistake, message) => {
    expect(() => readConfig({ ...VALID, ...mistake })).toThrow(message);
    expect(() => readConfig({ ...VALID, ...mistake })).toThrow(UserError);
  });
});
