import type { Ports } from '../../engine/ports.ts';
import type { RunState } from '../../engine/run-state.ts';
import type { Publication } from '../../engine/step-context.ts';
import { print, tell } from './exit.ts';
import { jsonArgument } from './json-argument.ts';
import { insistOnUnfinished, passively, tellIfUnattended } from './pass-on.ts';
import { withRun, withStore, type StoreOptions } from './store.ts';
import { hanging } from './text.ts';

interface EventOptions extends StoreOptions {
  key?: string;
  payload?: string;
  eventId?: string;
}

const eventOf = (name: string, { key, payload }: EventOptions): Publication => ({
  name,
  key,
  payload: payload === undefined ? undefined : jsonArgument(payload, '--payload'),
});

const wording = ({ name, key }: Publication) =>
  `"${name}"${key === undefined ? '' : ` with the key "${key}"`}`;

async function send(ports: Ports, event: Publication, { eventId }: EventOptions) {
  await passively(ports, (engine) => engine.publish(event, eventId));
  print(hanging(`Published ${wording(event)}${event.run ? ` to run ${event.run}` : ''}.`));
}

export function publish(name: string, options: EventOptions): Promise<void> {
  const event = eventOf(name, options);
  return withStore(options, (ports) => send(ports, event, options));
}

/** An event is kept for a later wait, so a misspelt one is no error, and would go unnoticed. */
function tellIfUnheard({ open }: RunState, { name, key }: Publication): void {
  const waits = open
    .list()
    .flatMap(([, task]) =>
      task.status === 'waiting' && task.awaits?.kind === 'event' ? [task.awaits] : [],
    );
  if (waits.some((wait) => wait.name === name && (wait.key === undefined || wait.key === key)))
    return;
  const instead = [...new Set(waits.map(wording))].slice(0, 5).join(', ');
  tell(
    hanging(
      `No step waits for it now, so it is kept for later.${instead && ` The run waits for ${instead}.`}`,
    ),
  );
}

export function signal(id: string, name: string, options: EventOptions): Promise<void> {
  const event = { ...eventOf(name, options), run: id };
  return withRun(id, options, async (state, ports) => {
    insistOnUnfinished(state);
    await send(ports, event, options);
    tellIfUnheard(state, event);
    await tellIfUnattended(ports, id, options.data);
  });
}
