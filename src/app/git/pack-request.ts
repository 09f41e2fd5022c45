import { authorisation, type Remote } from './remote.js';

/** The pack is held in memory, so a larger one is left to `git fetch`. */
const MAX_BYTES = 16 * 1024 * 1024;
/** Short, since `git fetch` is still to come. */
const TIMEOUT_MS = 10_000;
const PACK_BAND = 1;
const PROGRESS_BAND = 2;

/**
 * One `fetch` command of git's protocol version 2 (see gitprotocol-v2), with nothing to negotiate. It gives the wanted
 * objects, and the commits and trees that they reach and `haves` do not. `git fetch` takes two requests and about six
 * processes for the same, which is most of what a warm check would cost. The pack is not thin, so it stands alone.
 *
 * The server's capabilities are not asked for. One that lacks version 2 or filters, or hashes with SHA-256, gives no
 * pack, and this rejects as it does on any other surprise.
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
  if (response.status !== 200) {
    await response.body?.cancel();
    throw new Error(`The server answered ${response.status}.`);
  }
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of response.body ?? []) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw new Error('The pack is too large to hold in memory.');
    chunks.push(chunk);
  }
  return packOf(Buffer.concat(chunks));
}

function packet(line: string): string {
  return `${(line.length + 5).toString(16).padStart(4, '0')}${line}\n`;
}

/** After `done`, and with no shallow history, the only section is the pack. Each of its packets opens with its band. */
function packOf(reply: Buffer): Buffer {
  const [header, ...packets] = packetsOf(reply);
  // A line of text means the same with or without its line feed.
  if (header?.toString().replace(/\n$/, '') !== 'packfile') throw unexpected(header);
  const stray = packets.find(([band]) => band !== PACK_BAND && band !== PROGRESS_BAND);
  if (stray) throw unexpected(stray);
  return Buffer.concat(packets.filter(([band]) => band === PACK_BAND).map((data) => data.subarray(1)));
}

/** The data of each packet before the flush. A length is four hexadecimal digits, and counts itself. */
function packetsOf(reply: Buffer): Buffer[] {
  const packets: Buffer[] = [];
  for (let at = 0; ; ) {
    const digits = reply.toString('latin1', at, at + 4);
    if (digits === '0000') return packets;
    const length = /^[0-9a-f]{4}$/i.test(digits) ? Number.parseInt(digits, 16) : 0;
    // An error is the last thing that a server sends, with no flush after it.
    if (length <= 4 || at + length > reply.length) throw unexpected(packets.at(-1) ?? reply);
    packets.push(reply.subarray(at + 4, at + length));
    at += length;
  }
}

function unexpected(data: Buffer | undefined): Error {
  return new Error(`The reply holds no whole pack, at ${JSON.stringify(data?.toString('latin1', 0, 100) ?? '')}.`);
}
