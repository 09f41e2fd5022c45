import type { Source } from '../../../syntax/source.js';
import { entriesOf, RESOURCES } from '../definitions.js';
import { targetsIn } from '../targets.js';
import { versionsOf } from '../versions.js';

/** Each entry of a property file, with the names that it is known by. */
export function entriesIn(source: Source): { names: string[]; value: unknown }[] {
  const lower = (names: (string | undefined)[]): string[] => names.flatMap((name) => name?.toLowerCase() ?? []);
  const models = RESOURCES.flatMap((resource) => entriesOf(source, resource)).map((node) => {
    const name = node.get('name').text() as string;
    return {
      value: [node.parent?.step, node.value],
      names: lower([name, ...versionsOf(node, name).flatMap(({ stems }) => stems)]),
    };
  });
  const tables = entriesOf(source, 'sources').flatMap((node) =>
    node
      .get('tables')
      .items()
      .map((table) => ({
        value: [{ ...(node.value as object), tables: null }, table.value],
        names: lower([table.get('name').text()]),
      })),
  );
  return [...models, ...tables];
}

export function namesIn(source: Source): string[] {
  return source.memo(entriesIn).flatMap(({ names }) => names);
}

/** What the snapshots that are written in YAML read. */
export function relationsIn(source: Source): string[] {
  return entriesOf(source, 'snapshots').flatMap((node) =>
    targetsIn(node.get('relation').text() ?? '', () => node).map(({ name }) => name.toLowerCase()),
  );
}
