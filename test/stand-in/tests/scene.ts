import { createHmac, createSign } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Octokit } from '@octokit/rest';
import { onTestFinished } from 'vitest';
import { type GitHub, type GitHubOptions, startGitHub } from '../index.js';

export function client(github: GitHub, auth?: string) {
  const quiet = () => {};
  return new Octokit({ baseUrl: github.url, auth, log: { debug: quiet, info: quiet, warn: quiet, error: quiet } });
}

export function appClient(github: GitHub, claims = {}, key = github.app.privateKey) {
  const now = Math.floor(Date.now() / 1000);
  const signed = [{ alg: 'RS256' }, { iss: github.app.id, iat: now - 30, exp: now + 570, ...claims }]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.');
  return client(github, `${signed}.${createSign('sha256').update(signed).sign(key, 'base64url')}`);
}

/** A stand-in with one repository, and a client that holds its installation's token. */
export async function scene(options: GitHubOptions = {}) {
  const github = await startGitHub(options);
  onTestFinished(() => github.close());
  const organisation = github.createOrganisation('acme');
  const repository = organisation.createRepository('sales', { files: { 'a.txt': 'one\n', 'docs/b.txt': 'two\n' } });
  const token = github.issueToken(organisation);
  return { github, organisation, repository, token, api: client(github, token), at: { owner: 'acme', repo: 'sales' } };
}

/** Takes the App's place as the receiver of webhooks, and checks their signatures. */
export async function receiver(github: GitHub) {
  const inbox = { status: 200, events: [] as { name: string; guid: string; payload: ReturnType<typeof JSON.parse> }[] };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const { 'x-github-event': name, 'x-github-delivery': guid, 'x-hub-signature-256': signature } = request.headers;
    const signed = signature === `sha256=${createHmac('sha256', github.app.webhookSecret).update(body).digest('hex')}`;
    const payload = JSON.parse(body);
    if (signed) inbox.events.push({ name: [name, payload.action].filter(Boolean).join('.'), guid: `${guid}`, payload });
    response.writeHead(signed ? inbox.status : 400).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  github.webhooks.urls.push(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return inbox;
}

/** The HTTP status of a request, whether it was refused or not. */
export function statusOf(request: Promise<{ status: number }>) {
  return request.then(
    (response) => response.status,
    (error) => error.status,
  );
}
