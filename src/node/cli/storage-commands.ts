import { InvalidArgumentError, type Command } from 'commander';
import { count, duration, examples } from './arguments.ts';

const storing = () => import('./storage.ts');

/** A bare number would be milliseconds, and so delete every run of someone who meant days. */
function age(text: string): number {
  if (text === '0' || !/^[\d.\s]+$/.test(text)) return duration(text);
  throw new InvalidArgumentError(`It needs a unit, as in ${text}d.`);
}

/** `millrace storage …`. What each does is loaded when it is used. */
export function addStorageCommands(program: Command): void {
  const storage = program
    .command('storage')
    .description('see what the data folder holds, free space in it and check it')
    .addHelpText(
      'after',
      examples(
        'storage',
        'storage collect',
        'storage collect --max-age 30d --max-runs 100 --dry-run',
        'storage verify',
      ),
    );
  const command = (name: string, description: string, isDefault = false) =>
    storage
      .command(name, { isDefault })
      .description(description)
      .option('--json', 'print the result as JSON');

  command('use', 'show what takes up the space (the default)', true).action(
    async (_, self: Command) => (await storing()).use(self.optsWithGlobals()),
  );
  command('collect', 'free the files and results that no run refers to')
    .option('--max-age <duration>', 'first delete the runs that ended longer ago than this', age)
    .option(
      '--max-runs <n>',
      'first delete all but the runs of each flow that ended last',
      (text) => (text === '0' ? 0 : count(text)),
    )
    .option('--dry-run', 'only say what it would do')
    .action(async (_, self: Command) => (await storing()).collect(self.optsWithGlobals()));
  command('verify', 'read every file and result, and name those that are damaged').action(
    async (_, self: Command) => (await storing()).verify(self.optsWithGlobals()),
  );
}
