export const POLICY_PATH = '.github/holdfast.yml';

/** A policy file that comes from outside the snapshots. */
export interface PolicyText {
  /** Where it came from, for messages. */
  readonly origin: string;
  readonly bytes: Uint8Array;
}

/** What rollout waves are matched against. */
export interface RepositoryFacts {
  /** Without the owner. */
  readonly name: string;
  readonly topics?: readonly string[];
  readonly properties?: Readonly<Record<string, string | readonly string[] | null>>;
  /** The custom properties that only the organisation can edit. Any other counts as set by the repository's admins. */
  readonly protectedProperties?: readonly string[];
}

export interface PolicyInputs {
  readonly organisation?: PolicyText;
  /** Stands in for the repository's own file. */
  readonly override?: PolicyText;
  readonly repository?: RepositoryFacts;
  /** The day, as YYYY-MM-DD, against which expiries and support dates are judged. Default: today in UTC. */
  readonly today?: string;
}
