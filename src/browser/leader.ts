import { Engine, type RunHandle } from '../engine/engine.ts';
import { messageOf } from '../flow/errors.ts';
import { Database } from './database.ts';
import { browserPorts } from './ports.ts';
import { RUNS_CHANNEL, type Command, type News } from './run-protocol.ts';

/** Runs every run on this device, for all its tabs. Only the holder of the engine lock may. */
export async function lead(): Promise<void> {
  const database = new Database();
  const ports = browserPorts(database);
  const channel = new BroadcastChannel(RUNS_CHANNEL);
  const announce = (news: News) => channel.postMessage(news);
  const engine = new Engine(ports, {
    onCommit: (append) => announce({ type: 'committed', append }),
    onStall: (error) => announce({ type: 'stalled', cause: error ? messageOf(error) : undefined }),
  });

  /** One run's trouble is told to the tabs, and holds up no other run. */
  const report = (id: string, error: unknown) =>
    announce({ type: 'trouble', id, message: messageOf(error) });

  async function attend(id: string, work: Promise<RunHandle | undefined>): Promise<void> {
    const trouble = (error: unknown) => report(id, error);
    await work.then((handle) => void handle?.ended.catch(trouble), trouble);
  }

  async function obey(command: Command): Promise<RunHandle | undefined> {
    const { id } = command;
    if (command.type === 'start') return engine.start({ id, ...command.request });
    if (command.type === 'publish') await engine.publish(command.event, id);
    else await engine.command(id, command);
    return undefined;
  }

  const taken = new Set<number>();
  async function takeCommands(): Promise<void> {
    const { store } = (await database.open()).transaction('commands');
    const [keys, commands] = await Promise.all([store.getAllKeys(), store.getAll()]);
    const work = keys.map(async (key, at) => {
      const command = commands[at];
      if (!command || taken.has(key)) return;
      taken.add(key);
      await attend(command.id, obey(command));
      await database.write(['commands'], ({ store }) => store.delete(key));
    });
    await Promise.allSettled(work);
  }

  channel.onmessage = ({ data }: MessageEvent<News>) => data.type === 'command' && takeCommands();
  announce({ type: 'leading' });
  // Commands first: a run that was cancelled while no tab led must not take another step.
  await takeCommands();
  for (const { id, handle, error } of await engine.resumeAll()) {
    if (error) report(id, error);
    handle?.ended.catch((cause: unknown) => report(id, cause));
  }
}
