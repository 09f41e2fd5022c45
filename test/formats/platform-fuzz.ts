import fc from 'fast-check';
import { expect } from 'vitest';
import { brief, checkChange } from '../support/run.js';
import { seededRuns } from '../support/seeded-runs.js';

/** Every place in a JSON value, as its holder and key. */
function slots(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.keys(value).flatMap((key) => [[value, key], ...slots(value[key])]);
}

function damageJson(text, where, junk) {
  const root = JSON.parse(text);
  const all = slots(root);
  if (all.length === 0) return JSON.stringify(junk) ?? '';
  const [holder, key] = all[where % all.length];
  holder[key] = junk;
  return JSON.stringify(root, null, 2);
}

function damageText(text, where, junk) {
  const at = where % (text.length + 1);
  return text.slice(0, at) + (typeof junk === 'string' ? junk : '') + text.slice(at + (where % 13));
}

const JUNK = fc.oneof(
  fc.constantFrom(undefined, null, '', "'", '```', '\n', '\n\t', ' = ', '.', '[', '[]', '__proto__', 0, -1, [], {}, [
    null,
  ]),
  fc.jsonValue({ maxDepth: 2 }),
);

/** Damages or deletes files at random. No check may throw, and a narrow one must find what an exhaustive one does. */
export async function survivesDamage(files) {
  const paths = Object.keys(files);
  const damage = fc.tuple(fc.constantFrom(...paths), fc.nat(), JUNK, fc.nat(9));
  let reported = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(damage, { minLength: 1, maxLength: 2 }), async (damages) => {
      const edits = Object.fromEntries(
        damages.map(([path, where, junk, how]) => {
          const spoil = how > 2 && path.endsWith('.json') ? damageJson : damageText;
          return [path, how === 0 ? null : spoil(files[path], where, junk)];
        }),
      );
      const found = brief(await checkChange(files, edits));
      expect(brief(await checkChange(files, edits, { exhaustive: true }))).toEqual(found);
      const damaged = Object.fromEntries(Object.entries({ ...files, ...edits }).filter(([, text]) => text !== null));
      await checkChange(damaged, files);
      reported += found.length;
    }),
    seededRuns(7, 60),
  );
  return reported;
}
