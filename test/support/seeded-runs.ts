/** Settings for fast-check. `PROPERTY_RUNS` takes the place of `runs`, and the seed stays. */
export function seededRuns(seed: number, runs: number) {
  return { seed, numRuns: Number(process.env.PROPERTY_RUNS ?? runs) };
}
