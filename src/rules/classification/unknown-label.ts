import { type Asset, titleOf } from '../../catalog/asset.js';
import type { Column } from '../../catalog/column.js';
import type { Mark } from '../../catalog/labels.js';
import { didYouMean } from '../../syntax/spelling.js';
import type { Rule } from '../rule.js';
import { topic } from '../topic.js';
import { columnTitle, subjectOf } from '../wording.js';

export const unknownLabel: Rule = {
  id: 'classification/unknown-label',
  level: 'warning',
  summary: "A label is in no vocabulary, or is a category outside the ontology's `data_classifications`.",
  why: 'Nothing acts on a label that it does not know, so the data counts as unlabelled.',
  help: 'Correct the label, or add it under classification in the policy.',
  concerns: (asset) =>
    asset.allowedCategories !== undefined ||
    (asset.mayHaveLabel !== false && hasLabel(asset)) ||
    asset.columns.some(hasLabel),
  *asset(asset, { vocabulary }) {
    const listed = asset.allowedCategories?.map((text): Mark => ({ text, at: asset.at, form: 'label' }));
    const allowed = listed && vocabulary.read(listed).categories;
    const ownWords = new Set(listed?.map(({ text }) => text.toLowerCase()));
    for (const owner of [asset, ...asset.columns]) {
      const { unknown, categories } = vocabulary.read(owner.marks);
      const outside = [...categories]
        .filter(([name]) => allowed && !allowed.has(name) && !allowed.has(name.split('_')[0] as string))
        .map(([, mark]) => mark);
      for (const mark of [...unknown.filter(({ text }) => !ownWords.has(text.toLowerCase())), ...outside]) {
        const { text, at } = mark;
        const fault = outside.includes(mark)
          ? "is not among the ontology's data_classifications."
          : `is not a known label.${didYouMean(text, vocabulary.words)}`;
        yield {
          asset,
          about: owner,
          subject: subjectOf(asset, owner),
          stake: [text.toLowerCase()],
          at,
          message: `"${text}", on ${columnTitle(asset, owner)}, ${fault}`,
          help: outside.includes(mark) ? 'Correct the label, or add it to data_classifications.' : undefined,
          follows: [topic(asset, 'label', owner === asset ? '' : owner.name)],
          group: {
            key: `${at.file} ${text}`,
            item: owner.name,
            message: (count) => `"${text}", used ${count} times from ${titleOf(asset)} on, ${fault}`,
          },
        };
      }
    }
  },
};

function hasLabel({ marks }: Asset | Column): boolean {
  return marks.length > 0 && marks.some(({ form }) => form === 'label');
}
