#!/usr/bin/env node
import { createRequire } from 'node:module';

// Importing one of Node's modules loads all that it could export. Requiring it does not.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync }: typeof import('node:fs') = load('node:fs');
const { Script }: typeof import('node:vm') = load('node:vm');

/** Compiling the source would take longer than a small check. V8 rejects code from another version, and compiles then. */
function runQuickCommands(): void {
  const source = new URL('./quick-commands.cjs', import.meta.url);
  const compiled = new URL('./quick-commands.v8', import.meta.url);
  const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
  const script = new Script(readFileSync(source, 'utf8'), { filename: source.pathname, cachedData });
  // The build runs one audit in this way, so that the functions that it called are saved compiled.
  if (process.env.HOLDFAST_BUILDING) process.on('exit', () => writeFileSync(compiled, script.createCachedData()));
  script.runInThisContext()(load, import.meta.url);
}

if (process.argv[2] === 'check' || process.argv[2] === 'audit') runQuickCommands();
else await import('./every-command.js');
