/** Other people's packages, and project templates whose paths are still to be filled in. */
const FOREIGN = /(^|\/)(node_modules|dbt_packages|dbt_modules)\/|\{\{/;

export function isForeign(path: string): boolean {
  return FOREIGN.test(path);
}
