import { type Asset, titleOf } from '../../catalog/asset.js';
import { type Column, findColumn, foldName } from '../../catalog/column.js';
import { type Demand, disparity, isSensitive, type Labels, showLabels } from '../../catalog/labels.js';
import type { Vocabulary } from '../../catalog/vocabulary.js';
import type { Place } from '../../syntax/place.js';
import type { Report, Rule } from '../rule.js';
import { topic } from '../topic.js';
import { capitalise, columnTitle, subjectOf } from '../wording.js';

/** One asset's word on a dataset or a column. */
interface Seat {
  readonly asset: Asset;
  readonly at: Place;
  /** Where a label could be written. An undocumented column has no such place. */
  readonly labelAt: Place | undefined;
  /** What it says. */
  readonly labels: Labels;
  /** What counts when it is asked for a label, if that is more. */
  readonly held?: Labels;
}

export const mismatch: Rule = {
  id: 'classification/mismatch',
  level: 'error',
  summary:
    'A sensitive label on one of several bound assets is absent or lower on another. Each is compared where it has a place for a label.',
  why: 'Tools that read the unlabelled one will treat the data as safe to show.',
  help: 'Give them all the same label.',
  impact: true,
  absence: true,
  *estate({ bindings }, { vocabulary }) {
    for (const group of bindings.groups) {
      const members = group.filter(({ enabled }) => enabled?.value !== false);
      yield* compare(
        members.flatMap((asset) => datasetSeat(asset, vocabulary) ?? []),
        members,
      );
      const labelling = members.filter((asset) => asset.role !== 'contract' || labelsColumns(asset, vocabulary));
      const sensitive = labelling.flatMap(({ columns }) =>
        columns.filter(({ marks }) => isSensitive(vocabulary.read(marks))),
      );
      for (const column of new Map(sensitive.map((one) => [foldName(one.name), one])).values()) {
        yield* compare(
          labelling.flatMap((asset) => columnSeat(asset, column.name, vocabulary) ?? []),
          members,
          column,
        );
      }
    }
  },
};

function labelsColumns({ columns }: Asset, vocabulary: Vocabulary): boolean {
  return columns.some(({ marks }) => showLabels(vocabulary.read(marks)) !== undefined);
}

function datasetSeat(asset: Asset, vocabulary: Vocabulary): Seat | undefined {
  const { labelAt, marks, columns, role, parent } = asset;
  if (!labelAt) return undefined;
  // A contract may say it on the file, on the dataset or on its columns.
  const held =
    role === 'contract'
      ? vocabulary.read([...marks, ...(parent?.marks ?? []), ...columns.flatMap((column) => column.marks)])
      : undefined;
  return {
    asset,
    at: asset.at,
    labelAt: labelAt.steps.length > 0 ? labelAt : undefined,
    labels: vocabulary.read(marks),
    held,
  };
}

function columnSeat(asset: Asset, name: string, vocabulary: Vocabulary): Seat | undefined {
  const column = findColumn(asset.columns, name);
  if (column)
    return column.labelAt && { asset, at: column.at, labelAt: column.labelAt, labels: vocabulary.read(column.marks) };
  // A dbt column that is there but undocumented carries no label.
  const mayHaveIt = asset.role === 'model' && asset.code?.yields(name) !== false;
  return mayHaveIt ? { asset, at: asset.at, labelAt: undefined, labels: vocabulary.read([]) } : undefined;
}

function* compare(seats: readonly Seat[], group: readonly Asset[], column?: Column): Generator<Report> {
  const placeOf = ({ labels, at }: Seat): Place =>
    [...labels.categories.values()][0]?.at ?? labels.level?.mark.at ?? at;
  const parity = seats.map((seat) => ({
    asset: titleOf(seat.asset),
    label: showLabels(seat.labels),
    at: placeOf(seat),
  }));
  for (const seat of seats) {
    const demands = new Map<string, Demand & { readonly from: Asset }>();
    for (const other of seats) {
      for (const demand of other === seat ? [] : disparity(other.labels, seat.held ?? seat.labels)) {
        if (!demands.has(demand.name)) demands.set(demand.name, { ...demand, from: other.asset });
      }
    }
    const { asset, labelAt } = seat;
    const own = showLabels(seat.labels);
    const title = columnTitle(asset, column);
    const undocumented = column && !labelAt;
    for (const { name, mark, from } of demands.values()) {
      const source = `${titleOf(from)} (${mark.at.file}) labels it ${mark.text}`;
      const state = undocumented ? 'is undocumented, so has no label' : own ? `is labelled ${own}` : 'has no label';
      const value = mark.form === 'label' || mark.form === 'free' ? mark.text : name;
      yield {
        asset,
        subject: subjectOf(asset, column),
        stake: [column && foldName(column.name), name],
        at: placeOf(seat),
        related: [mark.at, ...group.map(({ at }) => at)],
        message: `${capitalise(title)} (${asset.at.file}) ${state}, but ${source}.`,
        help: undocumented ? `List ${column.name} among the model's columns, with the label ${value}.` : undefined,
        fix:
          labelAt && mark.form !== 'opaque'
            ? {
                description: `Copied the label ${value} to ${title}`,
                onRequest: true,
                edits: [{ action: 'put', at: labelAt, value }],
              }
            : undefined,
        follows: [topic(asset, 'label', column?.name), ...(column ? [topic(asset, 'column', column.name)] : [])],
        parity,
        group: {
          key: `${topic(group[0] as Asset, 'label', column?.name)} ${name}`,
          item: `${titleOf(asset)} (${asset.at.file})`,
          message: (_, list) =>
            `${column ? `The label of ${column.name}` : 'The label'} is missing or lower on ${list}, though ${source}.`,
        },
      };
    }
  }
}
