import { dependenciesOf } from '../../flow/graph.ts';
import { taskKey } from '../frame-state.ts';

/**
 * Holds the calls of handlers against the promises. It reads only committed entries, and not the
 * engine's own fold of them. A piece of work is named by its step, its role and its pass's input.
 */
export class Auditor {
  readonly breaches = [];
  private readonly tasks = new Map();
  private readonly works = new Map();
  private undoings = 0;

  committed({ runId, entries }) {
    for (const entry of entries.filter(({ role }) => role)) {
      const key = `${runId} ${taskKey(entry)}`;
      const { name, value } = entry.input?.value ?? {};
      if (name && Array.isArray(value)) this.tasks.set(key, { work: this.work(name, value[0]) });
      const task = this.tasks.get(key);
      if (!task) continue;

      if (entry.type === 'task.started') {
        if (task.last === 'task.succeeded') this.breach(task.work, 'was started after its result');
        if (task.last === 'task.started' && entry.effects === 'once')
          this.breach(task.work, 'was started again unasked');
        task.work.intents++;
      } else if (entry.type === 'task.succeeded') {
        task.work.doneAt = entry.role === 'compensate' ? ++this.undoings : this.undoings;
        // What is done anew is also undone anew.
        if (entry.role !== 'compensate')
          this.work(`${entry.step} compensate`, task.work.pass).doneAt = undefined;
      }
      task.last = entry.type;
    }
  }

  called(name, pass, effects) {
    const work = this.work(name, pass);
    if (effects !== 'none' && ++work.calls > work.intents)
      this.breach(work, 'ran without an intent');
    // A retried loop does again what was undone, and what rests on that.
    const mayRepeat =
      this.undoings > work.doneAt || (name.endsWith('compensate') && effects === 'none');
    if (work.doneAt !== undefined && !mayRepeat)
      this.breach(work, 'ran after its result was committed');
  }

  /** Of a run that has ended: what failed is undone, once and dependants first, and nothing else is. */
  async checkCompensation(world, runId) {
    const state = world.state(runId);
    const entries = world.journal.entries(runId);
    const undoneAt = (frame, step) =>
      entries.flatMap((entry, at) =>
        entry.type === 'task.succeeded' &&
        taskKey(entry) === taskKey({ frame, step, role: 'compensate' })
          ? [at]
          : [],
      );

    /** Gives the places in the journal of a pass's compensations, those inside it included. */
    const visit = async (pass, frame, version, isFailed) => {
      const { steps } = await world.blobs.json(version);
      const places = new Map();
      for (const { id, compensate } of steps) {
        const { main, fallback } = pass.steps.get(id) ?? {};
        const own = undoneAt(frame, id);
        const isDue = isFailed && compensate && (fallback ?? main)?.status === 'succeeded';
        if (own.length !== (isDue ? 1 : 0))
          this.breaches.push(`${id} was compensated ${own.length} times`);
        const items = [];
        for (let each of main?.body?.frames ?? []) {
          if (each && !each.failure)
            items.push(await visit(each, each.id, main.body.version, isFailed));
          for (each = each?.failure ? each : each?.earlier; each; each = each.earlier) {
            await visit(each, each.id, main.body.version, true);
          }
        }
        items.forEach((earlier, at) => this.inOrder(items.slice(at + 1).flat(), earlier, id));
        places.set(id, [...own, ...items.flat()]);
      }
      for (const step of steps) {
        for (const source of dependenciesOf(step))
          this.inOrder(places.get(step.id), places.get(source), source);
      }
      return [...places.values()].flat();
    };
    // Cancel cuts compensation short.
    if (state.ending && !state.cancelling)
      await visit(state, undefined, state.header.version, Boolean(state.failure));
  }

  private inOrder(first, second, id) {
    if (Math.max(...first) > Math.min(...second))
      this.breaches.push(`${id} was compensated too early`);
  }

  private work(name, pass) {
    const key = `${name} of ${pass}`;
    if (!this.works.has(key)) this.works.set(key, { key, pass, intents: 0, calls: 0 });
    return this.works.get(key);
  }

  private breach({ key }, what) {
    this.breaches.push(`${key} ${what}`);
  }
}
