import { type Asset, titleOf } from '../../catalog/asset.js';
import { foldName } from '../../catalog/column.js';
import { groupBy } from '../../catalog/grouping.js';
import type { Place } from '../../syntax/place.js';
import type { Context, Report, Rule } from '../rule.js';
import { capitalise, MANY, partWord, subjectOf } from '../wording.js';
import { oldestFirst } from './seniority.js';

interface Named {
  readonly name: string;
  readonly at: Place;
}

export const duplicateName: Rule = {
  id: 'uniqueness/duplicate-name',
  level: 'error',
  summary:
    'Two of one scope share a name: dbt models in a project, contracts, columns, properties, variables, terms, constraints in a view.',
  exceptions: 'A warning for a dbt column, since dbt lets the last one win.',
  why: 'Whatever asks for that name gets only one of the two, or fails.',
  help: 'Rename one, or delete it.',
  *asset(asset, context) {
    const level = asset.role === 'model' ? 'warning' : undefined;
    // Quoted names that differ in letter case are different columns.
    const key = ({ name }: Named): string => (/["`]/.test(name) ? name : foldName(name));
    for (const report of repeats(asset, partWord(asset), asset.columns, key, context)) yield { ...report, level };
    if (asset.entries.length === 0) return;
    for (const [kind, entries] of groupBy(asset.entries, (entry) => (entry.uniqueName ? entry.kind : undefined))) {
      yield* repeats(asset, kind, entries, key, context);
    }
    yield* repeatedVariables(asset, context);
  },
  *estate({ byName }, { earlier }) {
    for (const named of byName.values()) {
      if (named.length < 2) continue;
      const sharers = named.filter(({ enabled }) => !enabled || enabled.value === true);
      if (sharers.length < 2) continue;
      const [first, ...copies] = oldestFirst(sharers, (asset) => earlier(asset)?.name !== asset.name) as [
        Asset,
        ...Asset[],
      ];
      for (const asset of copies) {
        const where = first.at.file === asset.at.file ? 'this file' : first.at.file;
        const message = `${capitalise(titleOf(asset))} is already defined in ${where}.`;
        yield {
          asset,
          about: null,
          subject: asset.name,
          stake: [asset.kind, asset.name.toLowerCase()],
          at: asset.at,
          related: [first.at],
          message,
        };
      }
    }
  },
};

function* repeats<T extends Named>(
  asset: Asset,
  kind: string,
  things: readonly T[],
  key: (thing: T) => string,
  { isNew }: Context,
): Generator<Report> {
  if (things.length < 2 || new Set(things.map(key)).size === things.length) return;
  for (const sharers of groupBy(things, key).values()) {
    if (sharers.length > 1) for (const thing of oldestFirst(sharers, isNew).slice(1)) yield report(asset, kind, thing);
  }
}

/** Parameters may share a variable so long as no page shows both. */
function* repeatedVariables(asset: Asset, { isNew }: Context): Generator<Report> {
  const variables = oldestFirst(asset.entries, isNew).flatMap(({ traits = [], shownOn }) =>
    traits
      .filter(({ kind }) => kind === 'variable')
      .map(({ value, at }) => ({ name: value, at, pages: shownOn?.value })),
  );
  for (const sharers of groupBy(variables, ({ name }) => name).values()) {
    const taken = new Set<string>();
    let everywhere = false;
    for (const variable of sharers) {
      const { pages } = variable;
      if (pages ? pages.some((page) => everywhere || taken.has(page)) : everywhere || taken.size > 0)
        yield report(asset, 'variable', variable);
      everywhere ||= !pages;
      for (const page of pages ?? []) taken.add(page);
    }
  }
}

function report(asset: Asset, kind: string, { name, at }: Named): Report {
  return {
    asset,
    subject: subjectOf(asset, { name }),
    stake: [kind, foldName(name)],
    at,
    message: `${capitalise(titleOf(asset))} has more than one ${kind} called ${name}.`,
    group: {
      item: name,
      from: MANY,
      message: (count, list) => `${count} names are repeated in ${titleOf(asset)}: ${list}.`,
    },
  };
}
