import { expect, test } from 'vitest';
import { fixChange } from '../fix/run.js';
import { brief, edited } from '../support/run.js';
import { BINDING, ENTITY, HOME, JSON_FORM, LINK, PORT, TMDL_FORM } from './fabric-ontology-files.js';
import { copied, json, moved } from './platform-files.js';

/** The files that the fixer rewrites. It must leave no finding. */
async function repaired(files, edits) {
  const outcome = await fixChange(files, edits);
  expect(brief(outcome.result)).toEqual([]);
  const texts = Object.fromEntries(outcome.files.map(({ path }) => [path, outcome.text(path)]));
  return { texts, descriptions: outcome.changed.map(({ description }) => description) };
}

const everywhere = (from, to) =>
  Object.fromEntries(Object.entries(JSON_FORM).map(([path, text]) => [path, text.replaceAll(from, to)]));

test.each([
  ['an entity type', '"200"', '"777"', 2],
  ['a property', '"201"', '"777"', 3],
])('restoring the id of %s takes its references in other files with it', async (_, from, to, count) => {
  const edits = everywhere(from, to);
  const { texts } = await repaired(JSON_FORM, edits);
  expect(Object.keys(texts)).toHaveLength(count);
  expect({ ...edits, ...texts }).toEqual(JSON_FORM);
});

test('a fix says when a folder is left with the wrong name', async () => {
  const changed = everywhere('"200"', '"777"');
  const edits = { ...changed, ...moved(changed, `${HOME}/EntityTypes/200`, `${HOME}/EntityTypes/777`) };
  const { texts, descriptions } = await repaired(JSON_FORM, edits);
  expect(texts[LINK]).toBe(JSON_FORM[LINK]);
  expect(descriptions).toEqual([expect.stringContaining(`Rename the folder ${HOME}/EntityTypes/777`)]);
});

test('a copied entity type gets new ids, and its own bindings follow them', async () => {
  const [port, binding] = [PORT, BINDING].map((path) => path.replace('/200/', '/100/'));
  const copy = copied(JSON_FORM, `${HOME}/EntityTypes/200`, `${HOME}/EntityTypes/100`);
  const { texts } = await repaired(JSON_FORM, { ...copy, [port]: edited(copy[port], ['Port', 'Dock']) });
  expect(Object.keys(texts)).toEqual([binding, port]);
  const { id, entityIdParts, properties } = JSON.parse(texts[port]);
  expect(BigInt(id)).toBeLessThan(2n ** 63n);
  expect(entityIdParts).toEqual([properties[0].id]);
  expect(texts[binding]).toContain(properties[0].id);
});

test('a malformed entity id is replaced in its relationships too', async () => {
  const { texts } = await repaired({}, everywhere('"200"', '"port"'));
  expect(JSON.parse(texts[LINK]).target.entityTypeId).toBe(JSON.parse(texts[PORT]).id);
});

test('a lineageTag is restored byte for byte', async () => {
  const text = `\uFEFF${TMDL_FORM[ENTITY].replaceAll('\n', '\r\n')}`;
  const { texts } = await repaired(
    { ...TMDL_FORM, [ENTITY]: text },
    { [ENTITY]: edited(text, ['Tag: tons', 'Tag: x']) },
  );
  expect(texts).toEqual({ [ENTITY]: text });
});

const board = (uid, ...ids) => ({
  'a.json': json({ title: 'Quay', panels: ids.map((id, x) => ({ id, gridPos: { x } })), uid }),
});

test.each(['other', null, undefined])('a uid that became %s is restored', async (uid) => {
  expect((await repaired(board('quay', 1), board(uid, 1))).texts).toEqual(board('quay', 1));
});

test('a long uid and a pasted panel get ids that Grafana accepts', async () => {
  const { texts } = await repaired({}, board('x'.repeat(41), 1, 1));
  expect(JSON.parse(texts['a.json'])).toMatchObject({
    uid: expect.stringMatching(/^[\w-]{36}$/),
    panels: [{ id: 1 }, { id: expect.any(Number) }],
  });
});
