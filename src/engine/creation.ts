import { checkFlow } from '../flow/check.ts';
import type { Flow } from '../flow/definition.ts';
import { asMilliseconds } from '../flow/duration.ts';
import { downstreamOf, sourcesOf } from '../flow/graph.ts';
import { own, toJson, withoutUndefined, type Json, type JsonObject } from '../flow/json.ts';
import { splitPositions } from '../flow/positions.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { didYouMean } from '../flow/suggest.ts';
import { sandboxedMatcher } from './conditions.ts';
import { accept, refusal, type Given } from './given.ts';
import { JOURNAL_FORMAT, type RunEvent, type RunHeader } from './journal.ts';
import type { Host } from './owned-run.ts';
import { loadRun, readRun } from './reading.ts';
import type { StartingPoint, StartRequest } from './request.ts';
import { insistOnSecrets } from './secrets/before-run.ts';
import { storeIn } from './stored.ts';

/** Checks a request, stores what the run will need, and gives its first entries. */
export async function prepareRun(asked: StartRequest, host: Host, signal: AbortSignal) {
  const { ports, persistence } = host;
  const { catalogue, blobs, clock, sandbox, newId } = ports;
  const request = await withEarlier(asked, ports);
  if (!request.flow) throw refusal('A run needs a flow, or an earlier run to take one from.');
  checkNumbers(request);
  // Copies, so that the first run sees exactly what a resumed one would.
  const flow = toJson(splitPositions(request.flow).flow) as Flow;
  const problems = checkFlow(flow, catalogue);
  if (problems.length > 0) throw new InvalidFlowError(problems);
  const { input = {}, variables = {}, inherited, variant, from, delay } = request;
  const offered = { ...(toJson({ input, variables }) as unknown as Given), inherited, variant };
  const accepted = await accept(
    flow,
    offered,
    sandboxedMatcher({ sandbox, signal, runId: request.id }),
  );
  await insistOnSecrets(flow, { ...accepted.given, variant: accepted.variant?.name }, ports);

  const { longNumbers = [] } = request;
  const events = longNumbers.map((numbers): RunEvent => ({ type: 'run.numbers', numbers }));
  for (const [step, result] of resultsGiven(flow, from)) {
    events.push({ type: 'step.reused', step, output: await storeIn(blobs, persistence, result) });
  }
  const { metadata, priority, stepConcurrency, parent, folder, flowKeys } = request;
  const name = flow.name ?? 'Untitled flow';
  const header: RunHeader = {
    format: JOURNAL_FORMAT,
    version: (await persistence.insist(() => blobs.putJson(flow))).id,
    name,
    flow: request.flowKey ?? name,
    given: await storeIn(blobs, persistence, accepted.given),
    nonce: newId(),
    notBefore: delay ? clock.now() + delay : undefined,
    timeout: request.timeout ?? asMilliseconds(flow.timeout),
    variant: accepted.variant,
    from: from && { run: from.run, step: from.step, failedItems: from.failedItems },
    ...{ metadata, priority, stepConcurrency, parent, folder, flowKeys },
  };
  return { header: toJson(header) as unknown as RunHeader, events, flow, given: accepted.given };
}

async function withEarlier(request: StartRequest, ports: Host['ports']): Promise<StartRequest> {
  const id = request.from?.run;
  if (id === undefined) return request;
  const earlier = await readRun(ports.journal, id, true);
  if (!earlier) throw refusal(`There is no run ${id} to go on from.`);
  if (!earlier.ending) throw refusal(`Run ${id} has not ended. Wait for it, or cancel it first.`);
  const { flow, given } = await loadRun(ports.blobs, earlier);
  const { flow: flowKey, metadata, priority, stepConcurrency, folder, flowKeys } = earlier.header;
  const { variant: chosen, timeout } = earlier.header;
  const { variants } = request.flow ?? flow;
  return {
    ...{ flow, flowKey, metadata, priority, stepConcurrency, folder, flowKeys, input: given.input },
    variant: variants?.find(({ name }) => name === chosen?.name)?.name,
    timeout: request.flow ? undefined : timeout,
    ...withoutUndefined(request),
    longNumbers: [earlier.longNumbers.record ?? [], request.longNumbers ?? []].flat(),
    // What the earlier variant set must not outrank another's.
    ...(request.variant === undefined
      ? { variables: { ...given.variables, ...request.variables } }
      : { inherited: given.variables }),
  };
}

function checkNumbers({ delay = 0, timeout = 0, priority = 0, stepConcurrency = 1 }: StartRequest) {
  for (const [name, value] of Object.entries({ delay, timeout })) {
    if (!Number.isFinite(value) || value < 0)
      throw refusal(`The ${name} must be 0 or more milliseconds.`);
  }
  if (!Number.isFinite(priority)) throw refusal('The priority must be a number.');
  if (!Number.isInteger(stepConcurrency) || stepConcurrency < 1) {
    throw refusal('The number of steps at once must be a whole number of 1 or more.');
  }
}

/** The steps that will not run, and what stands for their results. */
function resultsGiven(
  flow: Flow,
  { run, step, results = {} }: StartingPoint = {},
): [string, Json][] {
  const ids = flow.steps.map(({ id }) => id);
  for (const id of [...(step === undefined ? [] : [step]), ...Object.keys(results)]) {
    if (!ids.includes(id)) throw refusal(`The flow has no step "${id}".${didYouMean(id, ids)}`);
  }
  if (step === undefined || run !== undefined) return Object.entries(results);

  const running = new Set([step, ...downstreamOf([step], flow.steps)]);
  const needed = flow.steps.filter(({ id }) => running.has(id)).flatMap(sourcesOf);
  const lacking = [...new Set(needed)].filter(
    (id) => !running.has(id) && own(results, id) === undefined,
  );
  if (lacking.length > 0) {
    const names = lacking.map((id) => `"${id}"`).join(', ');
    throw refusal(
      `Starting at "${step}" needs the result of ${names}. Give it, or name an earlier run that has it.`,
    );
  }
  const before = ids.filter((id) => !running.has(id)).map((id) => [id, null] as const);
  return Object.entries({ ...Object.fromEntries(before), ...results } satisfies JsonObject);
}
