#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { version } from '../../../package.json';
import { DECISIONS } from '../../engine/doubt.ts';
import { messageOf } from '../../flow/errors.ts';
import { EXIT, exitCodeOf, tell } from './exit.ts';
import type { RunOptions } from './run.ts';
import type { ServeOptions } from './serve.ts';

const repeated = (value: string, earlier: string[] = []) => [...earlier, value];

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('A port is a number from 0 to 65535.');
}

function notEmpty(text: string): string {
  if (text !== '') return text;
  throw new InvalidArgumentError('It must not be empty.');
}

const program = new Command('millrace')
  .description('Run flows durably, and serve the workbench in which they are drawn.')
  .version(version)
  .addOption(
    new Option('--data <dir>', 'where runs and files are kept')
      .env('MILLRACE_DATA')
      .default(join(homedir(), '.millrace'), '~/.millrace')
      .argParser(notEmpty),
  )
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

program
  .command('run')
  .description('run a flow file and print its output as JSON')
  .argument('<flow>', 'a YAML or JSON flow file')
  .option('--input <json>', "the flow's input")
  .option('--file <name=path>', 'give a file as a field of the input (repeatable)', repeated)
  .option('--var <name=value>', 'set a variable (repeatable)', repeated)
  .option('--id <id>', 'name the run; a known id resumes it, or prints its result again', notEmpty)
  .option('--out <dir>', 'save the files in the output to this folder', notEmpty)
  .addOption(
    new Option('--in-doubt <choice>', 'settle steps that a crash cut off').choices(DECISIONS),
  )
  .addHelpText(
    'after',
    `
Examples:
  millrace run overdue-invoices.yaml --file file=march.csv --out reports
  millrace run import.yaml --input '{"since": "2030-01-01"}' --id january`,
  )
  .action(async (flow: string, _: unknown, command: Command) => {
    const { run } = await import('./run.ts');
    await run(flow, command.optsWithGlobals<RunOptions>());
  });

program
  .command('serve')
  .description('serve the app and its signalling endpoint, and print the URL')
  .option('--port <n>', 'the port; 0 takes any free one', port, 4680)
  .option('--host <host>', 'the address to listen on', notEmpty, '127.0.0.1')
  .action(async (options: ServeOptions) => (await import('./serve.ts')).serve(options));

// A reader such as `head` may leave early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    tell(messageOf(error));
    process.exitCode = exitCodeOf(error);
  }
}
