import { describeFailure } from '../../engine/describe.ts';
import type { EngineObserver } from '../../engine/engine.ts';
import type { SubFrameState } from '../../engine/frame-state.ts';
import type { Append } from '../../engine/journal-store.ts';
import type { Entry, TaskId } from '../../engine/journal.ts';
import { RunState } from '../../engine/run-state.ts';
import { describeProgress, type ProgressReport } from '../../engine/step-progress.ts';
import { lineOf, timersOf, type StepLine } from './entry-lines.ts';
import { needOf, runsCommand, taskName } from './hints.ts';
import { hanging, indented, timeText } from './text.ts';

/** So many of a loop's items, and of a step's child runs, are told step by step. Of the rest, only failures. */
const TOLD_IN_FULL = 3;
const NEEDS_AT_ONCE = 10;
/** A slow loop says how far it is this often, besides at each tenth. */
const SIGN_OF_LIFE = 30_000;
const PROGRESS_INTERVAL = 2000;

interface Followed {
  state: RunState;
  /** What a child run's lines start with. */
  prefix: string;
  isQuiet: boolean;
  /** How many child runs each of its steps has started. */
  children: Map<string | undefined, number>;
}

function passesAround(state: RunState, frame: number | undefined): SubFrameState[] {
  const pass = state.subFrame(frame);
  if (!pass) return [];
  const outer = passesAround(state, pass.parent.frame);
  return state.task(pass.parent)?.body?.loop ? [pass, ...outer] : outer;
}

/** Each tenth of a known total, and otherwise 10, 20 … 100, 200 … */
function isMilestone(ended: number, total: number | undefined): boolean {
  if (total === undefined) return /^[1-9]0+$/.test(String(ended));
  return ended < total && Math.floor((ended * 10) / total) > Math.floor(((ended - 1) * 10) / total);
}

/** Tells of a run and its child runs as far as they are committed, in flat memory and bounded words. */
export class Progress {
  hasSeenRun = false;
  private readonly runs = new Map<string, Followed>();
  private countedAt: number | undefined;
  private progressAt: number | undefined;

  constructor(
    private readonly setting: { id: string; data: string; inDoubt?: string },
    private readonly tell: (line: string) => void,
    private readonly onChange: () => void,
  ) {}

  /** Those that have not ended. */
  get states(): RunState[] {
    return [...this.runs.values()].map(({ state }) => state);
  }

  readonly observer: EngineObserver = {
    onTakeOver: (id, entries) => {
      const run = this.follow(new RunState(id, entries, true));
      if (id === this.setting.id)
        this.tell(`Run ${id} goes on, with the flow and input it started with.`);
      else this.say(run, { sign: '→', name: '', text: `child run ${id} goes on` });
      this.tellStanding(run);
      for (const line of timersOf(run.state).slice(0, NEEDS_AT_ONCE)) this.say(run, line);
      this.tellNeeds(
        run,
        run.state.open.list().map(([task]) => task),
      );
      this.onChange();
    },
    onCommit: (append) => {
      this.apply(append);
      this.onChange();
    },
    onProgress: (report) => this.tellProgress(report),
  };

  private follow(state: RunState): Followed {
    const { parent } = state.header;
    const run: Followed = { state, prefix: '', isQuiet: false, children: new Map() };
    this.runs.set(state.id, run);
    this.hasSeenRun ||= state.id === this.setting.id;
    if (state.id === this.setting.id) return run;

    const above = parent && this.runs.get(parent.run);
    const number = (above?.children.get(parent?.step) ?? 0) + 1;
    above?.children.set(parent?.step, number);
    run.prefix = `${above?.prefix ?? ''}${parent?.step ?? state.header.name} (${state.id.slice(0, 8)}) › `;
    run.isQuiet = above?.isQuiet === true || number > TOLD_IN_FULL;
    return run;
  }

  private apply({ runId, entries }: Append): void {
    let run = this.runs.get(runId);
    for (const entry of entries) {
      // A lean state forgets a pass as it ends.
      const ending = entry.type === 'frame.ended' ? run?.state.subFrame(entry.frame) : undefined;
      if (run) run.state.apply(entry);
      else run = this.follow(new RunState(runId, [entry], true));
      if (ending) this.tellCount(run, ending.parent, entry.at);
      else if (entry.type.startsWith('run.')) this.tellOfRun(run, entry);
      else this.tellOfStep(run, entry);
    }
    if (run?.state.ending) this.runs.delete(runId);
    else if (run) {
      this.tellNeeds(
        run,
        entries.filter((entry) => entry.type === 'task.waiting' || entry.type === 'task.doubted'),
      );
    }
  }

  private say(
    { prefix, isQuiet }: Followed,
    { sign, name, text, logs = [] }: StepLine,
    always = false,
  ) {
    if (isQuiet && sign !== '✗' && !always) return;
    const subject = name === '' ? prefix.replace(/ › $/, '') : prefix + name;
    for (const line of [hanging(`${sign} ${subject}  ${text}`), ...indented(logs)]) this.tell(line);
  }

  private tellOfStep(run: Followed, entry: Entry): void {
    const line = lineOf(entry, run.state);
    const passes = line && 'frame' in entry ? passesAround(run.state, entry.frame) : [];
    const isTold = ({ index, parent }: SubFrameState) =>
      index < TOLD_IN_FULL && !run.state.task(parent)?.body?.fanOut;
    if (line && (line.sign === '✗' || passes.every(isTold))) this.say(run, line);
  }

  private tellProgress({ runId, task, ...progress }: ProgressReport): void {
    const run = this.runs.get(runId);
    const now = performance.now();
    if (!run || now - (this.progressAt ??= now) < PROGRESS_INTERVAL) return;
    this.progressAt = now;
    this.say(run, { sign: '…', name: taskName(run.state, task), text: describeProgress(progress) });
  }

  private tellCount(run: Followed, id: TaskId, at: number): void {
    const body = run.state.task(id)?.body;
    if (!body?.loop || body.fanOut || passesAround(run.state, id.frame).length > 0) return;
    const { succeeded, failed, total } = body;
    const ended = succeeded + failed;
    const isLate = at - (this.countedAt ??= at) >= SIGN_OF_LIFE;
    if (ended <= TOLD_IN_FULL || !(isLate || isMilestone(ended, total))) return;
    this.countedAt = at;
    const [done, all, bad] = [ended, total, failed].map((count) => count?.toLocaleString('en-US'));
    const text = `${done ?? ''}${all ? ` of ${all}` : ''} done${failed > 0 ? `, ${bad ?? ''} failed` : ''}`;
    this.say(run, { sign: '…', name: taskName(run.state, id), text });
  }

  private tellOfRun(run: Followed, entry: Entry): void {
    const { id } = run.state;
    if (entry.type === 'run.started') {
      if (id === this.setting.id) this.tell(`Run ${id}`);
      else this.say(run, { sign: '→', name: '', text: `started the child run ${id}` });
    }
    if (entry.type === 'run.started' || entry.type === 'run.paused')
      this.tellStanding(run, entry.type);
    if (entry.type === 'run.unpaused') this.tell(`Run ${id} goes on.`);
    if (entry.type === 'run.queued' && !run.isQuiet) this.tell(`Run ${id} waits for a place.`);
    if (entry.type !== 'run.ended' || id === this.setting.id) return;
    const { ending } = entry;
    const text = ending.status === 'failed' ? describeFailure(ending.error) : ending.status;
    const sign = ({ succeeded: '✓', failed: '✗', cancelled: '-' } as const)[ending.status];
    this.say(run, { sign, name: '', text });
  }

  private tellStanding({ state, isQuiet }: Followed, after?: Entry['type']): void {
    const { id, header, paused, admittedAt } = state;
    const { variant, notBefore } = header;
    if (paused)
      this.tell(`Run ${id} is paused. To go on: ${runsCommand(this.setting.data, ['resume', id])}`);
    if (isQuiet || after === 'run.paused') return;
    if (variant) this.tell(hanging(`Variant "${variant.name}". ${variant.reason}`));
    if (notBefore !== undefined && admittedAt === undefined)
      this.tell(`Run ${id} is delayed until ${timeText(notBefore)}.`);
  }

  private tellNeeds(run: Followed, tasks: TaskId[]): void {
    const { state } = run;
    const needs = tasks.flatMap((id) => {
      const need = needOf(state, id, this.setting.data);
      if (!need || (need.kind === 'doubt' && this.setting.inDoubt)) return [];
      return [{ ...need, name: taskName(state, id) }];
    });
    for (const { name, text, commands } of needs.slice(0, NEEDS_AT_ONCE)) {
      this.say(run, { sign: '…', name, text, logs: commands }, true);
    }
    const more = needs.length - NEEDS_AT_ONCE;
    if (more > 0)
      this.tell(`… and ${more} more: ${runsCommand(this.setting.data, ['show', state.id])}`);
  }
}
