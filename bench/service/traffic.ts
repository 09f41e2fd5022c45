import type { CheckRun, GitHub, PullRequest, Repository } from '../../test/stand-in/index.js';
import { baseFiles, type Change, type Maker } from './changes.js';
import type { Dice } from './dice.js';

export const PULLS = 100;
const INSTALLATIONS = 5;
const REPOSITORIES_EACH = 2;
const FORK_EVERY = 7;

/** A commit that is, or once was, the head of a pull request. */
export interface Head {
  readonly pull: PullRequest;
  readonly sha: string;
  /** Sorted. */
  readonly annotations: readonly string[];
}

export function runsOf({ pull, sha }: Head): CheckRun[] {
  return pull.repository.suite(sha).runs;
}

/** The people: they open pull requests and push to them. */
export class Traffic {
  readonly heads: Head[] = [];
  readonly #base = baseFiles();
  readonly #repositories: Repository[] = [];
  readonly #latest = new Map<number, { pull: PullRequest; change: Change }>();

  constructor(
    github: GitHub,
    private readonly dice: Dice,
    private readonly makers: readonly Maker[],
  ) {
    for (let n = 0; n < INSTALLATIONS; n++) {
      const organisation = github.createOrganisation(`town-${n}`);
      organisation.createRepository('.github', { files: { '.github/holdfast.yml': 'version: 1\nmode: enforce\n' } });
      for (let m = 0; m < REPOSITORIES_EACH; m++) {
        this.#repositories.push(organisation.createRepository(`data-${m}`, { files: this.#base }));
      }
    }
  }

  /** The head of each pull request as it stands. */
  get current(): Head[] {
    return this.heads.filter(({ pull, sha }) => pull.headSha === sha);
  }

  /** Opens pull request `index`, or gives it a new head: by force, or by a commit that takes back the last change. */
  push(index: number): Head {
    const change = this.dice.pick(this.makers)(this.dice, this.heads.length + 1, this.#base);
    const earlier = this.#latest.get(index);
    const pull = earlier?.pull ?? this.#open(index, change);
    if (earlier && this.dice.below(3) === 0) pull.push(change.files, { from: 'main' });
    else if (earlier) {
      const undone = Object.keys(earlier.change.files).map((path) => [path, this.#base[path] ?? null]);
      pull.push({ ...Object.fromEntries(undone), ...change.files });
    }
    this.#latest.set(index, { pull, change });
    const head = { pull, sha: pull.headSha, annotations: change.annotations.toSorted() };
    this.heads.push(head);
    return head;
  }

  #open(index: number, { files }: Change): PullRequest {
    const repository = this.#repositories[index % this.#repositories.length] as Repository;
    return repository.openPull({ files, fork: index % FORK_EVERY === 0 ? `visitor-${index}` : undefined });
  }
}
