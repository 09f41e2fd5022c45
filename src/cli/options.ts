import { type Command, Option } from 'commander';

/** The options of every command that reads a repository. */
export function withRepositoryOptions(command: Command): Command {
  return command
    .option('--repo <dir>', 'a work tree or a bare repository (default: the current folder)')
    .option('--policy <file>', "a policy to use in place of the repository's")
    .option('--org-policy <file>', "the organisation's policy")
    .option('--repo-name <name>', "the name that rollout waves are matched against (default: the folder's)");
}

export function formatOption(formats: readonly string[]): Option {
  return new Option('--format <format>', 'how to print the result').choices(formats).default('text');
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}
