export type Mode = 'enforce' | 'observe' | 'off';

export type Layer = 'preset' | 'organisation' | 'rollout' | 'repository' | 'lock';

/** One value of the effective policy, and the layer that set it. */
export interface Setting {
  /** Its place in the policy file: `mode`, `rules.contract/*`, `ignore`. */
  readonly key: string;
  readonly value: string;
  readonly layer: Layer;
}

/** One difference that a change makes to the effective policy. */
export interface PolicyChange {
  readonly direction: 'tightens' | 'loosens';
  readonly description: string;
}

export interface PolicySummary {
  readonly mode: Mode;
  /** While a rollout wave observes: the day from which it enforces. */
  readonly enforceFrom: string | null;
  readonly settings: readonly Setting[];
  /** What the change does to the policy, once it is merged. */
  readonly changes: readonly PolicyChange[];
  /** Who may waive by comment. Null means the default: writers other than the author, and admins. */
  readonly approvers: readonly string[] | null;
  /** Who may also waive a locked rule. */
  readonly organisationApprovers: readonly string[];
}
