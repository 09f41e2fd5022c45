import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../user-error.js';

/** Run before the App is registered, while a refusal still costs nothing. */
export async function assertCanSave(path: string): Promise<void> {
  try {
    await createPrivateFile(path, '');
  } catch (error) {
    throw new UserError(`Can't save the credentials: ${whyNot(path, error)}. Name another file with --output.`);
  }
  await rm(path);
}

/** In the form that `node --env-file` reads. Quoted only where needed, since `docker run --env-file` keeps quotes. */
export function formatCredentials(variables: Record<string, string | undefined>): string {
  const quoted = (value: string): string => (/^[\w+/=:.-]*$/.test(value) ? value : `'${value}'`);
  return Object.entries(variables)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${quoted(value)}\n`))
    .join('');
}

/** GitHub gives out the key once. So if `path` fails it goes to a private folder, and failing that to the screen. */
export async function saveCredentials(path: string, text: string): Promise<void> {
  try {
    await createPrivateFile(path, text);
  } catch (error) {
    const rescue = await saveElsewhere(text).then(
      (other) => `They are in ${other}. Move that file somewhere safe.`,
      () => `Copy these lines into a file that only you can read:\n\n${text}`,
    );
    throw new UserError(`The App is registered, but its credentials were not saved: ${whyNot(path, error)}. ${rescue}`);
  }
}

async function saveElsewhere(text: string): Promise<string> {
  const path = join(await mkdtemp(join(tmpdir(), 'holdfast-')), 'credentials.env');
  await createPrivateFile(path, text);
  return path;
}

/** `wx` refuses a file that exists, and a symlink too. */
function createPrivateFile(path: string, text: string): Promise<void> {
  return writeFile(path, text, { flag: 'wx', mode: 0o600, flush: true });
}

function whyNot(path: string, error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'EEXIST') return `${path} exists, and setup never overwrites a file`;
  return code === 'ENOENT' ? `the folder of ${path} does not exist` : `${path} can't be written (${code})`;
}
