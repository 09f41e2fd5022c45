import { addTo } from '../../catalog/grouping.js';
import type { Node } from '../../syntax/node.js';
import type { Source } from '../../syntax/source.js';
import { isYaml } from '../headers.js';
import type { Project, Projects, Resource } from './projects.js';
import { readModelScript, readSnapshotScripts, type Script } from './script.js';
import { type Version, versionsOf } from './versions.js';

/** A model, seed or snapshot, in one version, with the files that make it up. At least one of the two is there. */
export interface Definition {
  readonly project: Project;
  readonly resource: Resource;
  readonly name: string;
  readonly entry?: { readonly node: Node; readonly folders: readonly string[] };
  readonly code?: { readonly script: Script; readonly folders: readonly string[] };
  readonly version?: Version;
  /** It is a second file of one name, so it is shown at that file and not at the description that they share. */
  readonly isRival?: boolean;
}

type Code = NonNullable<Definition['code']>;

export const RESOURCES: readonly Resource[] = ['models', 'seeds', 'snapshots'];

export function entriesOf(source: Source, section: string): Node[] {
  return source.documents
    .flatMap((document) => document.get(section).items())
    .filter((node) => node.textOf('name') !== undefined);
}

export function scriptsOf(source: Source, resource: Resource): Script[] {
  return source.memo(resource === 'snapshots' ? readSnapshotScripts : readModelScript);
}

/** Matches descriptions with code, by name within each project. `wants` takes a name in lower case. */
export function define(sources: readonly Source[], projects: Projects, wants: (name: string) => boolean): Definition[] {
  const keyOf = (project: Project, resource: Resource, name: string): string =>
    `${project.root}\0${resource}\0${name.toLowerCase()}`;
  const codes = new Map<string, (Definition & { readonly code: Code })[]>();
  for (const source of sources.filter(({ path }) => !isYaml(path))) {
    for (const { project, resource, folders } of projects.of(source.path)) {
      for (const script of scriptsOf(source, resource)) {
        addTo(codes, keyOf(project, resource, script.name), {
          project,
          resource,
          name: script.name,
          code: { script, folders },
        });
      }
    }
  }
  const described = new Set<string>();
  const definitions: Definition[] = [];
  for (const source of sources.filter(({ path }) => isYaml(path))) {
    for (const resource of RESOURCES) {
      for (const node of entriesOf(source, resource)) {
        const name = node.get('name').text() as string;
        const versions = versionsOf(node, name);
        if (![name, ...versions.flatMap(({ stems }) => stems)].some((known) => wants(known.toLowerCase()))) continue;
        for (const version of versions.length > 0 ? versions : [undefined]) {
          const inProjects = projects.of(source.path).flatMap(({ project, folders }): Definition[] => {
            const key = (version?.stems ?? [name])
              .map((stem) => keyOf(project, resource, stem))
              .find((known) => codes.has(known));
            const entry = { node, folders };
            if (key === undefined) return [{ project, resource, name, version, entry }];
            const rivals = (codes.get(key) ?? []).slice(0, described.has(key) ? 1 : undefined);
            described.add(key);
            return rivals.map(({ code }) => ({
              project,
              resource,
              name,
              version,
              entry,
              code,
              isRival: rivals.length > 1,
            }));
          });
          // Projects that share a folder of descriptions do not each hold every model in it.
          const built = inProjects.filter(({ code }) => code);
          definitions.push(...(built.length > 0 ? built : inProjects.slice(0, 1)));
        }
      }
    }
  }
  const undescribed = [...codes].flatMap(([key, found]) => (described.has(key) ? [] : found));
  return [...definitions, ...undescribed.filter(({ name }) => wants(name.toLowerCase()))];
}
