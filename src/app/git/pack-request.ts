import { authorisation, type Remote } from './remote.js';

/** The pack is held in memory, so a larger one is left to `git fetch`. */
const MAX_BYTES = 16 * 1024 * 1024;
const TIMEOUT_MS = 30_000;
const PACK_BAND = 1;
const ERROR_BAND = 3;

/**
 * One `fetch` command of git's protocol version 2 (see gitprotocol-v2), with nothing to negotiate. It gives the wanted
 * objects, and the commits and trees that they reach and `haves` do not. `git fetch` takes two requests and about six
 * processes for the same, which is most of what a warm check would cost. The pack is not thin, so it stands alone.
 */
export async function requestPack(remote: Remote, wants: readonly string[], haves: readonly string[]): Promise<Buffer> {
  const lines = [
    'no-progress',
    'ofs-delta',
    'filter blob:none',
    ...wants.map((id) => `want ${id}`),
    ...haves.map((id) => `have ${id}`),
    'done',
  ];
  const response = await fetch(`${remote.url}/git-upload-pack`, {
    method: 'POST',
    redirect: 'error',
    signal: AbortSignal.timeout(TIMEOUT_MS),
    headers: {
      authorization: authorisation(remote),
      accept: 'application/x-git-upload-pack-result',
      'content-type': 'application/x-git-upload-pack-request',
      'git-protocol': 'version=2',
      'user-agent': 'holdfast',
    },
    body: `${packet('command=fetch')}0001${lines.map(packet).join('')}0000`,
  });
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw new Error('The pack is too large to hold in memory.');
    chunks.push(chunk);
  }
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return packOf(Buffer.concat(chunks));
}

function packet(line: string): string {
  return `${(line.length + 5).toString(16).padStart(4, '0')}${line}\n`;
}

/** The reply is a `packfile` line, then packets that each open with their band, then a flush. */
function packOf(reply: Buffer): Buffer {
  const opening = packet('packfile');
  if (reply.toString('latin1', 0, opening.length) !== opening) throw new Error('The reply holds no pack.');
  const parts: Buffer[] = [];
  for (let at = opening.length; ; ) {
    const length = Number.parseInt(reply.toString('latin1', at, at + 4), 16);
    if (length === 0) return Buffer.concat(parts);
    if (!(length > 4) || reply[at + 4] === ERROR_BAND) throw new Error('The pack breaks off.');
    if (reply[at + 4] === PACK_BAND) parts.push(reply.subarray(at + 5, at + length));
    at += length;
  }
}
