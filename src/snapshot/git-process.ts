import { type SimpleGit, type SimpleGitOptions, simpleGit } from 'simple-git';

/** Runs read-only git commands in one repository. Each call is its own process, so calls may overlap. */
export class Git {
  constructor(readonly directory: string) {}

  run(...args: string[]): Promise<string> {
    return this.client().raw(args);
  }

  /** Rejects with a RangeError as soon as the output passes `maxBytes`. */
  async catFile(mode: string, ids: readonly string[], maxBytes: number = Number.POSITIVE_INFINITY): Promise<Buffer> {
    const tooLarge = new AbortController();
    let bytes = 0;
    const client = this.client({ input: () => `${ids.join('\n')}\n`, abort: tooLarge.signal });
    client.outputHandler((_command, stdout) => {
      stdout.on('data', (chunk: Buffer) => {
        bytes += chunk.length;
        if (bytes > maxBytes) tooLarge.abort();
      });
    });
    try {
      return await client.binaryCatFile([mode, '--buffer']);
    } catch (error) {
      throw tooLarge.signal.aborted ? new RangeError(`git cat-file wrote more than ${maxBytes} bytes`) : error;
    }
  }

  private client(options: Partial<SimpleGitOptions> = {}): SimpleGit {
    // By default simple-git keeps a 50 ms timer after each command, which holds the process open.
    return simpleGit({ baseDir: this.directory, completion: { onClose: true, onExit: false }, errors, ...options });
  }
}

/** simple-git takes a git that a signal ended for one that succeeded, and half a listing would pass for a whole one. */
function errors(
  error: Buffer | Error | undefined,
  { exitCode }: { exitCode: number | null },
): Buffer | Error | undefined {
  return error ?? (exitCode === null ? new Error('A signal stopped git.') : undefined);
}
