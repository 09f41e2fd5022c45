import { deflateSync } from 'node:zlib';
import { blobId } from '../../snapshot/memory.js';
import type { FixedFile } from '../outcome.js';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const BASE_85 = `0123456789${LETTERS}!#$%&()*+-;<=>?@^_\`{|}~`;

/** What follows the `diff --git` line. Git applies it only to the very blob that it names. */
export function binaryChange(before: Buffer, after: Buffer, mode: FixedFile['mode']): string {
  const packed = deflateSync(after);
  const lines: string[] = [];
  // A letter gives each line's count of bytes.
  for (let start = 0; start < packed.length; start += LETTERS.length) {
    const bytes = packed.subarray(start, start + LETTERS.length);
    lines.push(LETTERS.charAt(bytes.length - 1) + base85(bytes));
  }
  const index = `index ${blobId(before)}..${blobId(after)} ${mode === 'executable' ? '100755' : '100644'}`;
  return `${index}\nGIT binary patch\nliteral ${after.length}\n${lines.join('\n')}\n\n`;
}

function base85(bytes: Buffer): string {
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  let text = '';
  for (let start = 0; start < padded.length; start += 4) {
    const word = padded.readUInt32BE(start);
    for (let power = 4; power >= 0; power--) text += BASE_85.charAt(Math.floor(word / 85 ** power) % 85);
  }
  return text;
}
