import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beside, type Contender } from './timing.js';

const VERSION = '6.17.0';
const HOME = resolve(`node_modules/.cache/spectral-${VERSION}`);
const COMMAND = join(HOME, 'node_modules/@stoplight/spectral-cli/dist/index.js');

/** It is installed on first use, since only this benchmark wants it and its hundreds of packages. */
export function spectral(cwd: string, glob: string): Contender {
  if (!existsSync(COMMAND))
    execFileSync('npm', ['install', '--prefix', HOME, '--ignore-scripts', `@stoplight/spectral-cli@${VERSION}`], {
      stdio: 'inherit',
    });
  const options = [
    '--ruleset',
    beside('spectral.yml'),
    '--resolver',
    beside('spectral-resolver.cjs'),
    '--format',
    'json',
  ];
  return { cwd, args: [COMMAND, 'lint', glob, ...options], expects: /^\[/ };
}
