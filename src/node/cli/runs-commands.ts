import { Argument, Option, type Command } from 'commander';
import { DECISIONS, type Decision } from '../../engine/doubt.ts';
import { attendingOptions, count, examples, notEmpty } from './arguments.ts';

const STATUSES = ['queued', 'running', 'waiting', 'paused', 'succeeded', 'failed', 'cancelled'];
const STEP = 'which step, if there are several; in a loop, as in send#3/post';

const listing = () => import('./list.ts');
const running = () => import('./run.ts');
const steering = () => import('./steer.ts');

/** `millrace runs …` and `millrace publish`. What each does is loaded when it is used. */
export function addRunsCommands(program: Command): void {
  const runs = program
    .command('runs')
    .description('look into runs, answer them and steer them')
    .addHelpText(
      'after',
      examples(
        'runs list --status waiting',
        "runs show march --step 'send#59'",
        "runs approve march --comment 'Checked against the ledger'",
        `runs approve march --step details --values '{"amount": 40}'`,
        `runs signal march invoice.paid --key 1042 --payload '{"amount": 40}'`,
        "runs settle march done --step 'send#60/post'",
        'runs retry march --flow mended.yaml',
      ),
    );
  const about = (name: string, description: string) =>
    runs.command(name).description(description).argument('<id>', "the run's id");
  const withJson = (command: Command) => command.option('--json', 'print the result as JSON');
  const attending = (command: Command) =>
    attendingOptions().reduce((all, option) => all.addOption(option), command);
  const withEvent = (command: Command) =>
    command
      .argument('<name>', "the event's name", notEmpty)
      .option('--key <key>', 'for waits that take only the events with one key')
      .option('--payload <json>', 'the result of the waits that it ends')
      .option('--event-id <id>', 'an event with an id is published only once', notEmpty);

  withJson(runs.command('list').description('list runs, newest first'))
    .addOption(new Option('--status <status...>', 'only those in these states').choices(STATUSES))
    .option('--flow <name>', "only this flow's")
    .option('--parent <id>', "only this run's child runs")
    .option('--limit <n>', 'how many at most', count, 20)
    .action(async (_, command: Command) => (await listing()).list(command.optsWithGlobals()));

  withJson(about('show', "show a run's steps, one step, or one item of a loop"))
    .option('--step <address>', 'such as send, send#3 or send#3/post', notEmpty)
    .action(async (id: string, _, command: Command) =>
      (await import('./show.ts')).show(id, command.optsWithGlobals()),
    );

  for (const [type, description] of [
    ['pause', 'let the steps at work finish, and start no more'],
    ['cancel', 'abort the steps at work, and end the run'],
  ] as const) {
    withJson(about(type, description)).action(async (id: string, _, command: Command) =>
      (await steering()).halt(id, type, command.optsWithGlobals()),
    );
  }

  attending(about('resume', 'go on with a run that is paused or has no process')).action(
    async (id: string, _, command: Command) =>
      (await running()).resume(id, command.optsWithGlobals()),
  );

  attending(about('retry', 'start a new run that keeps what an ended one finished'))
    .option('--from <step>', 'do this step anew, and all that depend on it', notEmpty)
    .option('--failed-items', 'try again the items that loops went on past')
    .option('--flow <file>', 'use this flow file, not the version that the run had', notEmpty)
    .option('--id <id>', 'name the new run', notEmpty)
    .action(async (id: string, _, command: Command) =>
      (await running()).retry(id, command.optsWithGlobals()),
    );

  for (const [name, description] of [
    ['approve', 'approve, or fill in a form'],
    ['reject', 'reject, or decline a form'],
  ] as const) {
    const answer = withJson(about(name, description))
      .option('--step <address>', STEP, notEmpty)
      .option('--comment <text>', 'kept with the answer')
      .option('--by <name>', 'who answers (default: your user name)', notEmpty)
      .action(async (id: string, _, command: Command) =>
        (await steering()).answer(id, name === 'approve', command.optsWithGlobals()),
      );
    if (name === 'approve') answer.option('--values <json>', "the form's values, by field name");
  }

  withJson(about('settle', 'decide about one step in doubt'))
    .addArgument(
      new Argument('<choice>', 'run it again, mark it done or fail it').choices(DECISIONS),
    )
    .option('--step <address>', STEP, notEmpty)
    .action(async (id: string, choice: Decision, _, command: Command) =>
      (await steering()).settle(id, choice, command.optsWithGlobals()),
    );

  withEvent(about('signal', 'send an event to one run')).action(
    async (id: string, name: string, _, command: Command) =>
      (await import('./publish.ts')).signal(id, name, command.optsWithGlobals()),
  );

  withEvent(program.command('publish').description('publish an event to every run'))
    .addHelpText('after', examples(`publish invoice.paid --key 1042 --payload '{"amount": 40}'`))
    .action(async (name: string, _, command: Command) =>
      (await import('./publish.ts')).publish(name, command.optsWithGlobals()),
    );
}
