import { addTo } from '../../catalog/grouping.js';
import type { Node } from '../../syntax/node.js';
import { isYaml, type Source } from '../../syntax/source.js';
import type { Membership, Project, Projects, Resource } from './projects.js';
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
  let entries: Node[] = [];
  for (const document of source.documents) {
    if (document.has(section)) entries = entries.concat(document.get(section).items());
  }
  return entries.filter((node) => node.textOf('name') !== undefined);
}

export function scriptsOf(source: Source, resource: Resource): Script[] {
  return source.memo(resource === 'snapshots' ? readSnapshotScripts : readModelScript);
}

/** Matches descriptions with code, by name within each project. `wants` takes a name in lower case. */
export function define(sources: readonly Source[], projects: Projects, wants: (name: string) => boolean): Definition[] {
  const codes = new Codes();
  for (const source of sources) if (!isYaml(source.path)) codes.add(source, projects.of(source.path));
  const definitions: Definition[] = [];
  for (const source of sources.filter(({ path }) => isYaml(path))) {
    const memberships = projects.of(source.path);
    for (const resource of RESOURCES) {
      for (const node of entriesOf(source, resource)) {
        const name = node.textOf('name') as string;
        const versions = versionsOf(node, name);
        const isWanted = (known: string): boolean => wants(known.toLowerCase());
        if (!isWanted(name) && !versions.some(({ stems }) => stems.some(isWanted))) continue;
        for (const version of versions.length > 0 ? versions : [undefined])
          definitions.push(...describe({ resource, name, node, version }, memberships, codes));
      }
    }
  }
  return definitions.concat(codes.undescribed().filter(({ name }) => wants(name.toLowerCase())));
}

interface Description extends Pick<Definition, 'resource' | 'name' | 'version'> {
  readonly node: Node;
}

/** Projects that share a folder of descriptions do not each hold every model in it. */
function describe(
  { resource, name, node, version }: Description,
  memberships: readonly Membership[],
  codes: Codes,
): Definition[] {
  const built: Definition[] = [];
  for (const { project, folders } of memberships) {
    const rivals = codes.claim(project, resource, version?.stems ?? [name]);
    for (const code of rivals)
      built.push({ project, resource, name, version, entry: { node, folders }, code, isRival: rivals.length > 1 });
  }
  const [first] = memberships;
  if (built.length > 0 || !first) return built;
  return [{ project: first.project, resource, name, version, entry: { node, folders: first.folders } }];
}

/** The files of one name in one project. */
interface Namesakes extends Pick<Definition, 'project' | 'resource'> {
  readonly files: Code[];
  isDescribed: boolean;
}

/** The code of every project, by name. */
class Codes {
  private readonly all: Namesakes[] = [];
  private readonly byName = new Map<string, Namesakes[]>();

  add(source: Source, memberships: readonly Membership[]): void {
    for (const { project, resource, folders } of memberships) {
      for (const script of scriptsOf(source, resource)) {
        const known = this.find(project, resource, script.name);
        known?.files.push({ script, folders });
        if (known) continue;
        const fresh = { project, resource, files: [{ script, folders }], isDescribed: false };
        addTo(this.byName, script.name.toLowerCase(), fresh);
        this.all.push(fresh);
      }
    }
  }

  /** The files with the first of some names that has any. A second description gets only one of them. */
  claim(project: Project, resource: Resource, names: readonly string[]): readonly Code[] {
    for (const name of names) {
      const found = this.find(project, resource, name);
      if (!found) continue;
      const files = found.isDescribed ? found.files.slice(0, 1) : found.files;
      found.isDescribed = true;
      return files;
    }
    return [];
  }

  undescribed(): Definition[] {
    return this.all
      .filter(({ isDescribed }) => !isDescribed)
      .flatMap(({ project, resource, files }) =>
        files.map((code) => ({ project, resource, name: code.script.name, code })),
      );
  }

  private find({ root }: Project, resource: Resource, name: string): Namesakes | undefined {
    return this.byName.get(name.toLowerCase())?.find((one) => one.project.root === root && one.resource === resource);
  }
}
