import { execFileSync } from 'node:child_process';

/** End-to-end tests run the built command, so it has to match the source. */
export default function build() {
  execFileSync(process.execPath, ['scripts/build.mjs'], { stdio: 'inherit' });
}
