export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? Number.NaN;
}

/** The highest value in each of so many equal parts. */
export function peaks(values: readonly number[], parts: number): number[] {
  const edge = (part: number): number => Math.round((values.length * part) / parts);
  return Array.from({ length: parts }, (_, part) => Math.max(...values.slice(edge(part), edge(part + 1))));
}

export function target(met: boolean, wanted: string): string {
  return `(target ${wanted}: ${met ? 'met' : 'MISSED'})`;
}
