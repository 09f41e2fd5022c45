import { addTo } from '../../../catalog/grouping.js';
import { stemOf } from '../../../snapshot/paths.js';
import { isYaml, type Source } from '../../../syntax/source.js';
import type { Tree } from '../../../syntax/tree.js';
import { isForeign } from '../../foreign.js';
import { scriptsOf } from '../definitions.js';
import { mentionOf } from '../mentions.js';
import { isDbtPath, isProjectFile, Projects } from '../projects.js';
import { entriesIn, namesIn, relationsIn } from './names.js';

/** The dbt files of both sides. */
export class Files {
  readonly manifests: string[] = [];
  readonly yaml: string[] = [];
  readonly snapshots: string[] = [];
  private readonly models = new Map<string, string[]>();
  private readonly ours = new Set<string>();

  private static readonly known = new WeakMap<readonly Tree[], Files>();

  /** A check that widens asks again, of the same trees. */
  static of(trees: readonly Tree[]): Files {
    const files = Files.known.get(trees) ?? new Files(trees);
    Files.known.set(trees, files);
    return files;
  }

  private constructor(private readonly trees: readonly Tree[]) {
    for (const tree of trees) {
      const projects = tree.memo(Projects.find);
      for (const path of projects.all.length > 0 ? tree.paths() : []) {
        if (this.ours.has(path) || !isDbtPath(path) || isForeign(path)) continue;
        const [membership] = projects.of(path);
        if (isProjectFile(path)) this.manifests.push(path);
        else if (!membership) continue;
        else if (isYaml(path)) this.yaml.push(path);
        else if (membership.resource === 'snapshots') this.snapshots.push(path);
        else addTo(this.models, stemOf(path).toLowerCase(), path);
        this.ours.add(path);
      }
    }
  }

  get all(): string[] {
    return [...this.ours];
  }

  /** A file in a project's folders may still be a contract or a glossary. */
  isOurs(path: string): boolean {
    return (
      this.ours.has(path) &&
      !this.sources([path]).some(({ text }) => isYaml(path) && /^(kind|ontology)\s*:/m.test(text))
    );
  }

  async load(paths: readonly string[]): Promise<void> {
    for (const tree of this.trees) await tree.load(paths);
  }

  /** Both versions, where they differ. */
  sources(paths: readonly string[]): Source[] {
    const found = new Set<Source | undefined>();
    for (const path of paths) for (const tree of this.trees) found.add(tree.source(path));
    return [...found].filter((source) => source !== undefined);
  }

  codeOf(names: Iterable<string>): string[] {
    return [...names].flatMap((name) => this.models.get(name) ?? []);
  }

  describing(names: Iterable<string>): Source[] {
    const mention = mentionOf(names);
    return this.sources(this.yaml).filter(({ text }) => mention.test(text));
  }

  /** A versioned model goes by its own name and by those of its files. */
  withAliases(names: Iterable<string>): Set<string> {
    const all = new Set([...names].flatMap((name) => [name, name.replace(/_v\d[\w.]*$/, '')]));
    const mention = mentionOf(all);
    for (const source of all.size > 0 ? this.sources(this.yaml) : []) {
      if (!source.memo(hasVersions) || !mention.test(source.text)) continue;
      for (const entry of source.memo(entriesIn))
        if (entry.names.some((name) => all.has(name))) for (const name of entry.names) all.add(name);
    }
    return all;
  }

  changedNames(path: string): string[] {
    if (!this.ours.has(path) || isProjectFile(path)) return [];
    if (!isYaml(path))
      return this.sources([path]).flatMap((source) => this.scripts(source).map(({ name }) => name.toLowerCase()));
    const sides = this.trees.map((tree) =>
      (tree.source(path)?.memo(entriesIn) ?? []).map(({ names, value }) => ({ names, text: JSON.stringify(value) })),
    );
    const balance = new Map<string, number>();
    sides.forEach((entries, side) => {
      for (const { text } of entries) balance.set(text, (balance.get(text) ?? 0) + (side === 0 ? 1 : -1));
    });
    return sides.flat().flatMap(({ names, text }) => (balance.get(text) === 0 ? [] : names));
  }

  targetsOf(source: Source): string[] {
    return this.scripts(source).flatMap(({ targets }) => targets.map(({ name }) => name.toLowerCase()));
  }

  /** For each name, the models that read it. This is what takes every SQL file. */
  async readers(): Promise<Map<string, string[]>> {
    const code = [...this.snapshots, ...[...this.models.values()].flat()];
    await this.load(code);
    const readers = new Map<string, string[]>();
    for (const script of this.sources(code).flatMap((source) => this.scripts(source))) {
      for (const { name } of script.targets) addTo(readers, name.toLowerCase(), script.name.toLowerCase());
    }
    for (const source of this.sources(this.yaml).filter(({ text }) => text.includes('relation:'))) {
      for (const target of relationsIn(source)) for (const name of namesIn(source)) addTo(readers, target, name);
    }
    return readers;
  }

  private scripts(source: Source): ReturnType<typeof scriptsOf> {
    return scriptsOf(source, this.snapshots.includes(source.path) ? 'snapshots' : 'models');
  }
}

function hasVersions({ text }: Source): boolean {
  return /versions["']?\s*:/.test(text);
}
