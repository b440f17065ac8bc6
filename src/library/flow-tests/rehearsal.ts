import { Abort, alarm } from '../../engine/abort.ts';
import { Engine } from '../../engine/engine.ts';
import { MemoryJournal } from '../../engine/memory-journal.ts';
import type { Ports } from '../../engine/ports.ts';
import { openQuestions } from '../../engine/questions.ts';
import type { StartRequest } from '../../engine/request.ts';
import type { RunState } from '../../engine/run-state.ts';
import { formatDuration, milliseconds } from '../../flow/duration.ts';
import { messageOf } from '../../flow/errors.ts';
import { asKey } from '../../steps/flow/inputs.ts';
import { addressOf, placeIn } from '../step-address.ts';
import { Activity, ScratchBlobs } from './activity.ts';
import type { TestCase } from './cases.ts';
import { Mocks } from './mocks.ts';
import { Script } from './script.ts';
import { SkippingClock } from './skipping-clock.ts';

/** What tests borrow of the platform. They write to none of it. */
export type TestPorts = Pick<Ports, 'catalogue' | 'sandbox' | 'clock' | 'fetch' | 'newId'> &
  Partial<Pick<Ports, 'machine' | 'blobs' | 'secrets'>>;

/** Only a status check sleeps again and again without an entry in the journal. */
const MOST_POLLS = 10_000;

/** One case, on an engine and a store of its own. */
export class Rehearsal {
  readonly journal = new MemoryJournal();
  readonly blobs: ScratchBlobs;
  readonly mocks: Mocks;
  readonly answers: Script<TestCase['answers'][string][number]>;
  private readonly activity: Activity;
  private readonly clock: SkippingClock;
  private readonly engine: Engine;
  /** Its reason says why the case could not be played to its end. */
  private readonly over = new Abort();
  private polls = 0;

  constructor(
    private readonly test: TestCase,
    private readonly ports: TestPorts,
  ) {
    const { journal } = this;
    const activity = (this.activity = new Activity(ports.clock));
    const nextTurn = () => activity.during(() => ports.clock.nextTurn());
    const clock = (this.clock = new SkippingClock(ports.clock, nextTurn));
    this.blobs = new ScratchBlobs(activity, ports.blobs);
    this.answers = new Script(test.answers);
    this.mocks = new Mocks(test.mocks, {
      activity,
      clock,
      stateOf: (id) => this.states.find((state) => state.id === id),
      giveUp: (reason) => this.over.abort(reason),
    });
    this.engine = new Engine(
      {
        ...{ fetch: ports.fetch, newId: ports.newId, machine: ports.machine },
        ...{ journal, clock, blobs: this.blobs, catalogue: this.mocks.over(ports.catalogue) },
        sandbox: { run: (...given) => activity.during(() => ports.sandbox.run(...given)) },
        secrets: ports.secrets && { ...ports.secrets, optional: true },
        // Without jitter, a case takes the same course every time.
        random: () => 0,
      },
      { onCommit: () => (this.polls = 0) },
    );
  }

  private get states(): RunState[] {
    return this.engine.owned.map(({ state }) => state);
  }

  /** Resolves to the reason if the run did not end. Rejects with an `InvalidFlowError` if it is refused. */
  async play(request: StartRequest, timeLimit: number): Promise<string | undefined> {
    const { over } = this;
    const real = this.ports.clock;
    const late = `It did not end within ${formatDuration(timeLimit)} of real time. Mock the step that is slow, or raise the time limit.`;
    const callOff = alarm(real, real.now() + timeLimit, () => over.abort(late));
    const giveUp = (error: unknown) => over.abort(messageOf(error));
    try {
      (await this.engine.start(request)).ended.catch(giveUp);
      for (const event of this.test.events) this.publish(event).catch(giveUp);
      this.direct(request.id).then(() => over.abort(), giveUp);
      await over.race();
      return over.reason as string | undefined;
    } finally {
      over.abort();
      callOff();
      await this.engine.close();
    }
  }

  private async publish({ after = 0, key, ...event }: TestCase['events'][number]) {
    await this.clock.sleepUntil(this.clock.now() + milliseconds(after), this.over.signal);
    if (!this.over.aborted) await this.engine.publish({ ...event, key: asKey(key) });
  }

  /** Each time that the engine can only wait, gives it an answer, or else lets the time pass. */
  private async direct(runId: string): Promise<void> {
    const { activity, over } = this;
    for (;;) {
      await activity.quiet();
      if (over.aborted || this.states.length === 0) return;
      if (await this.answer()) continue;
      if (this.polls++ < MOST_POLLS && this.clock.skip()) continue;
      // A child run that nobody waits for may be left as it is.
      if (!this.states.some(({ id }) => id === runId)) return;
      const woken = activity.next();
      const wants = await this.wants();
      if (wants.length > 0) throw new Error(wants.slice(0, 5).join('\n'));
      await woken;
    }
  }

  private async answer(): Promise<boolean> {
    for (const state of this.states) {
      const around = await this.mocks.around(state);
      for (const question of openQuestions(state)) {
        const place = [...around, ...placeIn(state, question, question.role)];
        const answer = this.answers.take(place);
        if (!answer) continue;
        await this.engine
          .command(state.id, { type: 'answer', question, answer })
          .catch((cause: unknown) => {
            throw new Error(`Step "${addressOf(place)}" refuses its answer. ${messageOf(cause)}`);
          });
        return true;
      }
    }
    return false;
  }

  /** What the runs wait for, and the case does not give. */
  private async wants(): Promise<string[]> {
    const wants = [];
    for (const state of this.states) {
      const around = await this.mocks.around(state);
      for (const [id, task] of state.open.list()) {
        const awaits = task.status === 'waiting' ? task.awaits : undefined;
        const step = `Step "${addressOf([...around, ...placeIn(state, id, id.role)])}"`;
        if (awaits?.kind === 'approval' || awaits?.kind === 'form') {
          wants.push(`${step} waits for a person. Give it an entry in "answers".`);
        } else if (awaits?.kind === 'event') {
          const key = awaits.key === undefined ? '' : ` with the key "${awaits.key}"`;
          wants.push(`${step} waits for the event "${awaits.name}"${key}. Add it to "events".`);
        } else if (awaits?.kind === 'status') {
          wants.push(`${step} has had its status checked 10,000 times, and is still not done.`);
        }
      }
    }
    return wants;
  }
}
