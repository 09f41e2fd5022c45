#!/usr/bin/env node
// The build makes this CommonJS, since starting Node's module loader takes a twentieth of a small check.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Compiling the source would take longer than a small check. V8 rejects code from another version, and compiles then. */
function runQuickCommands(): void {
  const filename = join(__dirname, 'quick-commands.cjs');
  const compiled = join(__dirname, 'quick-commands.v8');
  const cachedData = existsSync(compiled) ? readFileSync(compiled) : undefined;
  // The build sees to it that the file is ASCII, which needs no decoding.
  const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
  // The build runs one audit in this way, so that the functions that it called are saved compiled.
  if (process.env.HOLDFAST_BUILDING) process.on('exit', () => writeFileSync(compiled, script.createCachedData()));
  script.runInThisContext()(require, __filename);
}

if (process.argv[2] === 'check' || process.argv[2] === 'audit') runQuickCommands();
else void import(pathToFileURL(join(__dirname, 'lib', 'every-command.js')).href);
