/** Well above what real files hold, and low enough that a file past one is refused at once. */
export const LIMITS = {
  nesting: 100,
  /** Values in a YAML file, with each alias counted as what it stands for. */
  expandedValues: 5_000_000,
  /** Files in one change that could be governed. */
  changedFiles: 50_000,
} as const;

/** `5,000`. `toLocaleString` would load ICU, which takes longer than a small check's rules. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
