import { expect, test } from 'vitest';
import { createApp } from '../model/app.js';
import { appClient, client, scene, statusOf } from './scene.js';

test('the App signs in only with its own key, its own id and a short-lived token', async () => {
  const { github, api } = await scene();
  const now = Date.now() / 1000;
  expect((await appClient(github).apps.getAuthenticated()).data).toMatchObject({ permissions: { checks: 'write' } });
  const wrong = [{ iss: 1 }, { exp: now - 1 }, { exp: now + 3600 }, { iat: now + 3600 }].map((claims) =>
    appClient(github, claims),
  );
  for (const caller of [...wrong, appClient(github, {}, createApp().privateKey), api, client(github)]) {
    expect(await statusOf(caller.apps.getAuthenticated())).toBe(401);
  }
});

test('a token reaches only the repositories that its installation was given', async () => {
  const { github, organisation, api, at } = await scene();
  github.createOrganisation('other').createRepository('sales');
  organisation.createRepository('private', { selected: false });
  expect(await statusOf(api.repos.get({ owner: 'ACME', repo: 'Sales' }))).toBe(200);
  expect(await statusOf(api.repos.get({ ...at, owner: 'other' }))).toBe(404);
  expect(await statusOf(api.repos.get({ ...at, repo: 'private' }))).toBe(404);
  expect(await statusOf(appClient(github).apps.getRepoInstallation({ ...at, repo: 'private' }))).toBe(404);
  expect(await statusOf(appClient(github).repos.get(at))).toBe(401);
});

test('a token can be narrowed, and never widened', async () => {
  const { github, organisation, at } = await scene();
  organisation.createRepository('second');
  const { apps } = appClient(github);
  const installation_id = (await apps.getOrgInstallation({ org: 'acme' })).data.id;
  const issue = (options: object) => apps.createInstallationAccessToken({ installation_id, ...options });
  const narrow = client(
    github,
    (await issue({ repositories: ['sales'], permissions: { contents: 'read' } })).data.token,
  );
  expect(await statusOf(narrow.repos.getContent({ ...at, path: 'a.txt' }))).toBe(200);
  expect(await statusOf(narrow.git.createBlob({ ...at, content: 'x' }))).toBe(403);
  expect(await statusOf(narrow.pulls.list(at))).toBe(403);
  expect(await statusOf(narrow.repos.get({ ...at, repo: 'second' }))).toBe(404);
  expect(await statusOf(issue({ permissions: { issues: 'write' } }))).toBe(422);
  expect(await statusOf(issue({ repository_ids: [1] }))).toBe(422);
});

test('a token ends after an hour, on suspension and on uninstalling', async () => {
  const { github, organisation, api, at } = await scene();
  github.advanceClock(3_600_000);
  expect(await statusOf(api.repos.get(at))).toBe(401);
  const fresh = client(github, github.issueToken(organisation));
  organisation.suspend();
  expect(await statusOf(fresh.repos.get(at))).toBe(403);
  organisation.uninstall();
  expect(await statusOf(fresh.repos.get(at))).toBe(401);
});

test('repositories come in pages of at most 100', async () => {
  const { organisation, api } = await scene();
  for (let n = 0; n < 105; n++)
    organisation.createRepository(`r${n}`, { topics: ['data'], properties: { tier: 'gold' } });
  const list = api.apps.listReposAccessibleToInstallation;
  expect((await list()).data.repositories).toHaveLength(30);
  expect((await list({ per_page: 500 })).data.repositories).toHaveLength(100);
  const all = await api.paginate(list);
  expect(all).toHaveLength(106);
  expect(all.at(-1)).toMatchObject({ topics: ['data'], custom_properties: { tier: 'gold' }, size: 0 });
});

test('roles fold into four permissions', async () => {
  const { repository, api, at } = await scene();
  repository.collaborators.set('keeper', 'maintain').set('sorter', 'triage');
  const ask = async (username: string) => (await api.repos.getCollaboratorPermissionLevel({ ...at, username })).data;
  expect(await ask('keeper')).toMatchObject({ permission: 'write', role_name: 'maintain' });
  expect(await ask('sorter')).toMatchObject({ permission: 'read', role_name: 'triage' });
  expect(await ask('stranger')).toMatchObject({ permission: 'none' });
});

test('the schema of custom properties needs its own permission', async () => {
  const { github, organisation, api, at } = await scene();
  organisation.properties.push({ property_name: 'tier', value_type: 'string', default_value: 'bronze' });
  const schema = 'GET /orgs/{org}/properties/schema';
  expect((await api.request(schema, { org: 'acme' })).data).toMatchObject([{ values_editable_by: 'org_actors' }]);
  const values = await api.request('GET /repos/{owner}/{repo}/properties/values', at);
  expect(values.data).toEqual([{ property_name: 'tier', value: 'bronze' }]);
  const other = client(github, github.issueToken(github.createOrganisation('other', { permissions: {} })));
  expect(await statusOf(other.request(schema, { org: 'other' }))).toBe(403);
  expect(await statusOf(other.request(schema, { org: 'acme' }))).toBe(404);
});

test('a manifest gives a code that works once, within the hour', async () => {
  const { github } = await scene();
  const register = (manifest: object) =>
    fetch(`${github.url}/organizations/acme/settings/apps/new?state=s`, {
      method: 'POST',
      redirect: 'manual',
      body: new URLSearchParams({ manifest: JSON.stringify(manifest) }),
    });
  const manifest = { url: github.url, redirect_url: `${github.url}/done`, default_events: ['push'] };
  const newCode = async () => {
    const { searchParams } = new URL((await register(manifest)).headers.get('location') ?? '');
    expect(searchParams.get('state')).toBe('s');
    return { code: searchParams.get('code') ?? '' };
  };
  expect((await register({ ...manifest, hook_attributes: {} })).status).toBe(422);
  const convert = client(github).apps.createFromManifest;
  const [first, late] = [await newCode(), await newCode()];
  expect((await convert(first)).data).toMatchObject({ pem: github.app.privateKey, events: ['push'] });
  expect(await statusOf(convert(first))).toBe(404);
  github.advanceClock(3_600_000);
  expect(await statusOf(convert(late))).toBe(404);
});
