import type { Mark } from '../../catalog/labels.js';
import type { Valued } from '../../catalog/valued.js';
import { Node } from '../../syntax/node.js';
import { type Place, spanIn } from '../../syntax/place.js';
import { memberMarks, tagMarks } from '../marks.js';
import type { Project } from './projects.js';
import type { Script } from './script.js';

/** One place where config may be set. */
export interface Layer {
  get(key: string): Valued<Node> | undefined;
}

const BESIDE_CONFIG = new Set(['meta', 'tags', 'access', 'group', 'freshness']);

/** A mapping in a property file. */
export function propertyLayer(node: Node): Layer[] {
  if (!node.isMapping) return [];
  return [{ get: (key) => (node.has(key) ? { value: node.get(key), at: node.get(key) } : undefined) }];
}

/** `dbt_project.yml` along a path, from the top down. Keys count with or without `+`. */
export function projectLayers(project: Project, section: string, path: readonly string[]): Layer[] {
  const layers: Layer[] = [];
  let node = project.settings.get(section);
  for (const step of [project.name, ...path, '']) {
    if (!node.isMapping) break;
    const level = node;
    layers.push({
      get(key) {
        const spelt = level.has(`+${key}`) ? `+${key}` : level.has(key) && key !== step ? key : undefined;
        return spelt === undefined ? undefined : { value: level.get(spelt), at: level.get(spelt), inherited: true };
      },
    });
    node = node.get(step);
  }
  return layers;
}

/** An entry of a property file. `contract` and the like count only under `config`, but a few keys also count beside it. */
export function entryLayers(entry: Node): Layer[] {
  const beside = propertyLayer(entry).map(
    (layer): Layer => ({ get: (key) => (BESIDE_CONFIG.has(key) ? layer.get(key) : undefined) }),
  );
  return [...beside, ...propertyLayer(entry.get('config'))];
}

/** What `dbt_project.yml` says of the tests that are written in a folder. */
export function testLayers(project: Project, folders: readonly string[] | undefined): Layer[] {
  return folders ? ['tests', 'data_tests'].flatMap((section) => projectLayers(project, section, folders)) : [];
}

/** The `config()` calls of a model's own code. */
export function scriptLayer(script: Script | undefined): Layer[] {
  const found = script?.config() ?? [];
  if (!script || found.length === 0) return [];
  return [
    {
      get(key) {
        const argument = found.findLast(({ name }) => name === key);
        return (
          argument && { value: new Node(argument.value, script.path, key), at: spanIn(script.path, ...argument.span) }
        );
      },
    },
  ];
}

/** Config as dbt resolves it: the last layer wins, except that tags add up and mappings merge by key. */
export class Config {
  constructor(private readonly layers: readonly Layer[]) {}

  get(key: string): Valued<Node> | undefined {
    for (let index = this.layers.length - 1; index >= 0; index--) {
      const found = this.layers[index]?.get(key);
      if (found) return found;
    }
    return undefined;
  }

  /** The members of a mapping that merges. Jinja in its place makes each of them unknown. */
  merged(key: string): Map<string, Valued<Node>> {
    const members = new Map<string, Valued<Node>>();
    for (const setting of this.all(key)) {
      if (typeof setting.value.value === 'string') {
        for (const name of members.keys()) members.set(name, setting);
      }
      for (const member of setting.value.members())
        members.set(String(member.step), { ...setting, value: member, at: within(setting, member) });
    }
    return members;
  }

  /** Whatever in `meta` and `tags` could be a label. */
  marks(): Mark[] {
    const placed = (setting: Valued<Node>, marks: Mark[]): Mark[] =>
      setting.at.span ? marks.map((mark) => ({ ...mark, at: setting.at })) : marks;
    return [
      ...[...this.merged('meta').values(), ...this.merged('databricks_tags').values()].flatMap((member) =>
        placed(member, memberMarks(member.value)),
      ),
      ...this.all('tags').flatMap((setting) => placed(setting, tagMarks(setting.value))),
    ];
  }

  tags(): string[] {
    return this.all('tags').flatMap(({ value }) => value.texts());
  }

  private all(key: string): Valued<Node>[] {
    return this.layers.flatMap((layer) => layer.get(key) ?? []);
  }
}

/** In SQL, the whole argument stands for what is inside it. */
function within(setting: Valued<Node>, member: Node): Place {
  return setting.at.span ? setting.at : member;
}
