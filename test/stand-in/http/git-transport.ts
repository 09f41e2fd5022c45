import type { IncomingMessage } from 'node:http';
import { httpBackend } from '../git/backend.js';
import { gitEnvironment } from '../git/process.js';
import type { Repository } from '../model/repository.js';
import type { Reply } from './reply.js';

export const GIT_PATH = /^\/([^/]+\/[^/]+?)(?:\.git)?\/(info\/refs|git-upload-pack|git-receive-pack)$/;

/** Answers one smart HTTP request by running git's own CGI program. */
export async function runHttpBackend(
  repository: Repository,
  endpoint: string,
  { method, headers }: IncomingMessage,
  input: Buffer,
): Promise<Reply> {
  const env = {
    ...gitEnvironment(),
    GIT_PROJECT_ROOT: repository.git.dir,
    GIT_HTTP_EXPORT_ALL: '1',
    PATH_INFO: `/${endpoint}`,
    QUERY_STRING: 'service=git-upload-pack',
    REQUEST_METHOD: method,
    CONTENT_TYPE: headers['content-type'],
    CONTENT_LENGTH: String(input.length),
    HTTP_CONTENT_ENCODING: headers['content-encoding'],
    HTTP_GIT_PROTOCOL: headers['git-protocol']?.toString(),
  };
  const output = await httpBackend(env, input);
  const end = output.indexOf('\r\n\r\n');
  const lines = output.toString('latin1', 0, end).split('\r\n');
  const { status = '200', ...rest } = Object.fromEntries(lines.map((line) => line.toLowerCase().split(': ')));
  return { status: Number.parseInt(status, 10), headers: rest, body: output.subarray(end + 4) };
}
