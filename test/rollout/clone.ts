import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { devNull } from 'node:os';
import { scratchFolder, writeFiles } from '../support/scratch.js';

/** A repository whose commits have subjects and fixed dates, for replaying. */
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
    writeFiles(this.directory, files);
    this.git('add', '--all');
    this.git('commit', '--quiet', '--allow-empty', '--message', subject);
    return this.git('rev-parse', 'HEAD');
  }
}
