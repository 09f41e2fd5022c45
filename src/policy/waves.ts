import type { Wave } from './file.js';
import type { RepositoryFacts } from './inputs.js';
import { matchesWildcard } from './wildcard.js';

/** A wave matches when each kind of condition that it has does: any of its names, any of its topics, all its properties. */
export function matchesWave(wave: Wave, facts: RepositoryFacts | undefined): boolean {
  const any = (patterns: readonly string[], values: readonly string[]): boolean =>
    patterns.length === 0 || patterns.some((pattern) => values.some((value) => matchesWildcard(pattern, value)));
  const property = (name: string): string[] =>
    facts?.properties && Object.hasOwn(facts.properties, name) ? [facts.properties[name] ?? []].flat() : [];
  return (
    any(wave.repos, [facts?.name ?? '']) &&
    any(wave.topics, facts?.topics ?? []) &&
    [...wave.properties].every(([name, patterns]) => any(patterns, property(name)))
  );
}

/** Whether a repository's own admins could put it into the wave. Such a wave never relaxes a lock. */
export function isSelfSelected(wave: Wave, facts: RepositoryFacts | undefined): boolean {
  return (
    wave.topics.length > 0 || [...wave.properties.keys()].some((name) => !facts?.protectedProperties?.includes(name))
  );
}
