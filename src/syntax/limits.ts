/** Well above what real files hold, and low enough that a file past one is refused at once. */
export const LIMITS = {
  nesting: 100,
  /** Values in a YAML file, with each alias counted as what it stands for. */
  expandedValues: 5_000_000,
  /** Files in one change that could be governed. */
  changedFiles: 50_000,
} as const;
