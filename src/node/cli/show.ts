import { describeFailure } from '../../engine/describe.ts';
import type { Ports } from '../../engine/ports.ts';
import { openQuestions } from '../../engine/questions.ts';
import { loadRun } from '../../engine/reading.ts';
import type { RunState } from '../../engine/run-state.ts';
import { load } from '../../engine/stored.ts';
import { formatDuration } from '../../flow/duration.ts';
import type { Json } from '../../flow/json.ts';
import { masked } from '../../flow/masking.ts';
import { print, printJson } from './exit.ts';
import { needOf, runsCommand } from './hints.ts';
import { Inspector, stepRows, type Detail, type Row } from './inspect.ts';
import { listed, runRows, standing } from './list.ts';
import { withRun, type StoreOptions } from './store.ts';
import { columns, hanging, indented, timeText } from './text.ts';

const MOST_LINES = 60;
const LONGEST_LINE = 500;
const MOST_CHILDREN = 100;

export function show(id: string, options: StoreOptions & { step?: string; json?: boolean }) {
  const { step, json, data } = options;
  return withRun(id, { ...options, whole: true }, async (state, ports) => {
    if (step === undefined) {
      const run = await overviewOf(state, ports, data);
      if (json) printJson(run);
      else print(overviewLines(run, data).join('\n'));
      return;
    }
    const { flow } = await loadRun(ports.blobs, state);
    const detail = await new Inspector(ports.blobs).find(step, state, flow);
    if (json) printJson(detail);
    else print(detailLines(detail).join('\n'));
  });
}

async function overviewOf(state: RunState, ports: Ports, data: string) {
  const { id, ending, header, failure } = state;
  const { flow, given } = await loadRun(ports.blobs, state);
  const children = await ports.journal.query({ parent: id, limit: MOST_CHILDREN, ascending: true });
  // A failing run no longer asks what it had asked.
  const others = state.open.list().flatMap(([task]) => needOf(state, task, data) ?? []);
  const needs = [
    ...openQuestions(state).flatMap((question) => needOf(state, question, data) ?? []),
    ...others.filter(({ kind }) => kind === 'event' || kind === 'doubt'),
  ];
  return {
    ...(await listed(ports, state.summary)),
    notBefore: header.notBefore,
    variant: header.variant,
    from: header.from,
    input: masked(given.input),
    output: ending?.status === 'succeeded' ? await load(ports.blobs, ending.output) : undefined,
    error: failure,
    steps: stepRows(state, flow),
    needs,
    children: await Promise.all(children.items.map((child) => listed(ports, child))),
    childCount: children.total,
  };
}

const section = (title: string, lines: string[] | undefined) =>
  lines?.length ? ['', title, ...indented(lines, '  ')] : [];

function valueLines(value: Json | undefined): string[] {
  if (value === undefined) return [];
  const all = JSON.stringify(value, null, 2).split('\n');
  const lines = all.slice(0, MOST_LINES).map((line) => line.slice(0, LONGEST_LINE).toWellFormed());
  const isWhole = lines.length === all.length && all.every(({ length }) => length <= LONGEST_LINE);
  return isWhole ? lines : [...lines, '… For all of it, add --json.'];
}

const rowLines = (rows: Row[] = []) =>
  columns(
    rows.map(({ step, item, status, attempts = 0, duration, summary }) => [
      step ?? `#${item ?? ''}`,
      attempts > 1 ? `${status}, ${attempts} attempts` : status,
      duration === undefined ? '' : formatDuration(duration),
      summary,
    ]),
  );

const facts = (named: Record<string, string | false | undefined>) =>
  Object.entries(named).flatMap(([name, text]) =>
    text ? [hanging(`${name.padEnd(9)}${text}`)] : [],
  );

function overviewLines(run: Awaited<ReturnType<typeof overviewOf>>, data: string): string[] {
  const { id, variant, from, error, endedAt, notBefore, children, childCount } = run;
  const more =
    childCount > children.length &&
    runsCommand(data, ['list'], { parent: id, limit: String(childCount) });
  return [
    ...facts({
      Run: id,
      Flow: run.flow,
      Status: standing(run),
      Started: timeText(run.startedAt),
      Delayed: notBefore !== undefined && `until ${timeText(notBefore)}`,
      Ended: endedAt !== undefined && timeText(endedAt),
      Variant: variant && `${variant.name}. ${variant.reason}`,
      Parent: run.parent,
      From: [from?.run && `run ${from.run}`, from?.step && `step ${from.step}`]
        .filter(Boolean)
        .join(', '),
      Error: error && describeFailure(error),
      Resume:
        endedAt === undefined &&
        (!run.attended || run.status === 'paused') &&
        runsCommand(data, ['resume', id]),
    }),
    ...section('Steps', rowLines(run.steps)),
    ...section(
      'Needs',
      run.needs.flatMap(({ step, text, commands }) => [
        `${step} ${text}`,
        ...commands.map((command) => `  ${command}`),
      ]),
    ),
    ...section(
      'Child runs',
      children.length > 0 ? [...runRows(children), ...(more ? [`… For all: ${more}`] : [])] : [],
    ),
    ...section('Input', valueLines(run.input)),
    ...section('Output', valueLines(run.output)),
  ];
}

function detailLines(detail: Detail): string[] {
  const { variant, attempts = 0, duration, errors } = detail;
  return [
    ...facts({
      Step: detail.step,
      Status: [detail.status, errors.length === 0 && detail.summary].filter(Boolean).join(': '),
      Attempts: attempts > 1 && String(attempts),
      Took: duration !== undefined && formatDuration(duration),
      Variant: variant && `${variant.name}. ${variant.reason}`,
      Child: detail.childRun,
    }),
    ...section(
      'Errors',
      errors.map(({ code, message }) => `${code}: ${message}`),
    ),
    ...section('Steps', rowLines(detail.steps)),
    ...section('Items', rowLines(detail.items)),
    ...section('Log', detail.logs),
    ...section('Input', valueLines(detail.input)),
    ...section('Result', valueLines(detail.result)),
  ];
}
