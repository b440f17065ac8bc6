#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import {
  attendingOptions,
  DEFAULT_DATA,
  duration,
  examples,
  notEmpty,
  number,
  port,
  repeated,
  stepsOption,
} from './arguments.ts';
import { EXIT, exitCodeOf, explained, tell } from './exit.ts';
import type { GenerateOptions } from './generate.ts';
import type { RunOptions } from './run.ts';
import { addRunsCommands } from './runs-commands.ts';
import type { ServeOptions } from './serve.ts';
import { addStorageCommands } from './storage-commands.ts';
import type { TestOptions } from './test.ts';

const program = new Command('millrace')
  .description('Run flows durably, and serve the workbench in which they are drawn.')
  .version(version)
  .addOption(
    new Option('--data <dir>', 'where runs and files are kept')
      .env('MILLRACE_DATA')
      .default(DEFAULT_DATA, '~/.millrace')
      .argParser(notEmpty),
  )
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

const runCommand = program
  .command('run')
  .description('run a flow file and print its output as JSON')
  .argument('<flow>', 'a YAML or JSON flow file')
  .option('--input <json>', "the flow's input")
  .option('--file <name=path>', 'give a file as a field of the input (repeatable)', repeated)
  .option('--var <name=value>', 'set a variable (repeatable)', repeated)
  .option('--variant <name>', 'run this variant, whatever its conditions say', notEmpty)
  .option('--id <id>', 'name the run; a known id resumes it, or prints its result again', notEmpty)
  .addOption(
    new Option('--idempotency-key <key>', 'run the flow only once for this key')
      .argParser(notEmpty)
      .conflicts('id'),
  )
  .option('--delay <duration>', 'wait this long before the first step', duration)
  .option('--priority <n>', 'among queued runs, the highest goes first', number)
  .option('--timeout <duration>', 'fail the run if it takes longer', duration)
  .option('--from <step>', 'start at this step', notEmpty)
  .option('--from-run <id>', 'keep the results of this ended run', notEmpty)
  .option('--results <json>', 'results, by step id, for steps that then do not run')
  .addHelpText(
    'after',
    examples(
      'run overdue-invoices.yaml --file file=march.csv --out reports',
      `run import.yaml --input '{"since": "2030-01-01"}' --id january`,
      'run refund.yaml --idempotency-key order-1042 --delay 10m',
      'run import.yaml --from load --from-run january',
      `run import.yaml --from load --results '{"fetch": {"body": []}}'`,
    ),
  )
  .action(async (flow: string, _: unknown, command: Command) => {
    const { run } = await import('./run.ts');
    await run(flow, command.optsWithGlobals<RunOptions>());
  });
for (const option of attendingOptions()) runCommand.addOption(option);

program
  .command('test')
  .description("run the cases under each flow file's test.cases")
  .argument('<flow...>', 'flow files, or folders to look for them in')
  .option('--case <text>', 'run only the cases whose name has this text', notEmpty)
  .option('--timeout <duration>', 'the real time that one case may take (default: 1m)', duration)
  .addOption(stepsOption())
  .option('--json', 'print the results as JSON')
  .addHelpText(
    'after',
    examples('test flows', "test refund.yaml --case 'is rejected' --steps ./crm.js"),
  )
  .action(async (paths: string[], options: TestOptions) =>
    (await import('./test.ts')).test(paths, options),
  );

addRunsCommands(program);
addStorageCommands(program);

program
  .command('generate')
  .description("write a flow's types, handler interfaces and start/get service in TypeScript")
  .argument('<flow>', 'a YAML or JSON flow file')
  .option('--out <dir>', 'the folder to write to', notEmpty, 'generated')
  .action(async (flow: string, options: GenerateOptions) =>
    (await import('./generate.ts')).generate(flow, options),
  );

program
  .command('serve')
  .description('serve the app and its signalling endpoint, and print the URL')
  .option('--port <n>', 'the port; 0 takes any free one', port, 4680)
  .option('--host <host>', 'the address to listen on', notEmpty, '127.0.0.1')
  .action(async (options: ServeOptions) => (await import('./serve.ts')).serve(options));

// A reader such as `head` may leave early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    tell(explained(error));
    process.exitCode = exitCodeOf(error);
  }
}
