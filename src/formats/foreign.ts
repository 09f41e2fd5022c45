/** Other people's packages, and project templates whose paths are still to be filled in. */
const FOREIGN = /(^|\/)(node_modules|dbt_packages|dbt_modules)\/|\{\{/;
const OUTPUT = /(^|\/)target\//;
/** A folder of models may be called `target` too. */
const MODELS = /(^|\/)models\//;

export function isForeign(path: string): boolean {
  const output = path.search(OUTPUT);
  return FOREIGN.test(path) || (output >= 0 && !MODELS.test(path.slice(0, output + 1)));
}
