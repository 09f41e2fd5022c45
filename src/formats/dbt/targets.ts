import { address, type Reference } from '../../catalog/entry.js';
import type { Place } from '../../syntax/place.js';
import type { Project } from './projects.js';

/** A `ref()` or `source()` whose arguments are literal. */
export interface Target {
  readonly call: 'ref' | 'source';
  readonly name: string;
  /** A `ref()`'s project, or a table's source. */
  readonly within: string | undefined;
  readonly version: string | undefined;
  readonly at: Place;
}

const CALL =
  /\b(ref|source)\s*\(\s*['"]([^'"\n]{1,300})['"](?:\s*,\s*['"]([^'"\n]{1,300})['"])?(?:\s*,\s*v(?:ersion)?\s*=\s*['"]?([\w.]+)['"]?)?\s*\)/g;

export function targetsIn(text: string, placeOf: (start: number, end: number) => Place): Target[] {
  const targets: Target[] = [];
  for (const match of text.matchAll(CALL)) {
    const [whole, call, first = '', second, version] = match;
    const at = placeOf(match.index, match.index + whole.length);
    targets.push({ call: call as Target['call'], name: second ?? first, within: second && first, version, at });
  }
  return targets;
}

/** A target that this repository never held may come from a package, so only its disappearance is a fault. */
export function toReference(
  { call, name, within, version, at }: Target,
  project: Project,
  meaning?: 'upstream',
): Reference {
  const versioned = version ? `${name}.v${version}` : name;
  if (call === 'source') {
    return {
      kind: 'dbt source',
      to: `${within}.${name}`,
      at,
      addresses: [sourceAddress(project, within ?? '', name)],
      need: 'expected',
      meaning,
    };
  }
  const wanted =
    within && within !== project.name
      ? address('dbt model', 'project', within, versioned)
      : localAddress(project, versioned);
  return { kind: 'dbt model', to: versioned, at, addresses: [wanted], need: 'expected', meaning };
}

export function localAddress(project: Project, name: string): string {
  return address('dbt model', 'root', project.root, name);
}

export function sourceAddress(project: Project, source: string, table: string): string {
  return address('dbt source', project.root, source, table);
}
