import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { devNull, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

/** A folder that goes when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-rollout-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export function scratchFile(content, name = 'candidate.yml') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

export class Clone {
  #date = '2026-03-02T12:00:00Z';

  constructor(readonly directory = scratchFolder()) {
    mkdirSync(directory, { recursive: true });
    this.git('init', '--quiet', '--initial-branch=main');
  }

  git(...args) {
    const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: devNull, GIT_COMMITTER_DATE: this.#date };
    const who = ['-c', 'user.name=Analyst', '-c', 'user.email=analyst@example.org'];
    return execFileSync('git', [...who, ...args], { cwd: this.directory, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  }

  /** Null deletes a file. Gives the commit's id. */
  commit(subject, files, day = undefined) {
    if (day) this.#date = `${day}T12:00:00Z`;
    for (const [name, content] of Object.entries(files)) {
      const path = join(this.directory, name);
      mkdirSync(dirname(path), { recursive: true });
      if (content === null) rmSync(path);
      else writeFileSync(path, content);
    }
    this.git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message', subject);
    return this.git('rev-parse', 'HEAD');
  }
}

/** Runs a command in this process, and gives what it printed. It rejects where the command would exit with 2. */
export async function run(command, ...args) {
  const printed = { stdout: '', stderr: '' };
  const spies = Object.keys(printed).map((name) =>
    vi.spyOn(process[name], 'write').mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  for (const each of [command, ...command.commands]) each.exitOverride();
  try {
    await command.parseAsync(args, { from: 'user' });
    return printed;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
