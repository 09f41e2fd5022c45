import type { ObjectStore } from './objects.js';

export interface Identity {
  name: string;
  email: string;
  date: string;
}

export interface Commit {
  sha: string;
  tree: string;
  parents: string[];
  message: string;
  author: Identity;
  committer: Identity;
  /** Whether GitHub would show it as signed. The object itself carries no signature. */
  verified: boolean;
}

/** The commits of a repository and its forks, oldest first. */
export class History {
  readonly #commits = new Map<string, Commit>();

  constructor(readonly store: ObjectStore) {}

  add(draft: Omit<Commit, 'sha'>): Commit {
    const line = ({ name, email, date }: Identity) => `${name} <${email}> ${Math.floor(Date.parse(date) / 1000)} +0000`;
    const headers = [
      `tree ${draft.tree}`,
      ...draft.parents.map((parent) => `parent ${parent}`),
      `author ${line(draft.author)}`,
      `committer ${line(draft.committer)}`,
    ];
    const sha = this.store.write('commit', Buffer.from(`${headers.join('\n')}\n\n${draft.message}\n`));
    const commit = { ...draft, sha };
    this.#commits.set(sha, commit);
    return commit;
  }

  find(sha: string): Commit | undefined {
    return this.#commits.get(sha);
  }

  get(sha: string): Commit {
    const commit = this.find(sha);
    if (!commit) throw new Error(`No commit ${sha}`);
    return commit;
  }

  /** The commit itself and all that it descends from. */
  ancestors(sha: string): Set<string> {
    const seen = new Set([sha]);
    for (const next of seen) for (const parent of this.get(next).parents) seen.add(parent);
    return seen;
  }

  /** What `git log --reverse base..head` lists. */
  between(base: string | undefined, head: string): Commit[] {
    const [old, wanted] = [base ? this.ancestors(base) : new Set(), this.ancestors(head)];
    return [...this.#commits.values()].filter(({ sha }) => wanted.has(sha) && !old.has(sha));
  }

  mergeBase(one: string, other: string): string | undefined {
    const [left, right] = [this.ancestors(one), this.ancestors(other)];
    // A commit is always added after its parents, so the last shared one is an ancestor of no other shared one.
    return [...this.#commits.keys()].findLast((sha) => left.has(sha) && right.has(sha));
  }
}
