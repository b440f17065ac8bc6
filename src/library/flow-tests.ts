import { storeFile } from '../blobs/file.ts';
import { readRun } from '../engine/reading.ts';
import type { StartRequest } from '../engine/request.ts';
import { load } from '../engine/stored.ts';
import { checkFlow } from '../flow/check.ts';
import type { Flow } from '../flow/definition.ts';
import { messageOf } from '../flow/errors.ts';
import { isObject, type Json } from '../flow/json.ts';
import { InvalidFlowError } from '../flow/problems.ts';
import { casesOf, type TestCase } from './flow-tests/cases.ts';
import {
  checkOutput,
  checkSteps,
  visitsIn,
  type Ended,
  type Visit,
} from './flow-tests/expectations.ts';
import type { CaseFailure } from './flow-tests/match.ts';
import { isUncheckable, suggestAddress } from './flow-tests/names.ts';
import { Rehearsal, type TestPorts } from './flow-tests/rehearsal.ts';
import { addressOf } from './step-address.ts';

export type { CaseFailure, TestPorts };

/** How one of a flow's `test.cases` went. */
export interface CaseResult {
  name: string;
  passed: boolean;
  /** Empty if it passed. */
  failures: CaseFailure[];
}

export interface TestOptions {
  /** Where the flow's file is, for the cases' `files` and for `load_file`. */
  folder?: string;
  /** Runs only the cases whose name has this text in it. */
  only?: string;
  /** The real time that one case may take, in milliseconds. A minute if left out. */
  timeLimit?: number;
  /** Told of each case as soon as it has ended. */
  onCase?: (result: CaseResult) => void;
}

/**
 * Runs a linked flow's `test.cases`, one after another, each in memory and with no real waiting.
 * Rejects with an `InvalidFlowError`, before any runs, if the flow or a case is written wrongly.
 */
export async function testFlow(
  flow: Flow,
  ports: TestPorts,
  options: TestOptions = {},
): Promise<CaseResult[]> {
  const problems = checkFlow(flow, ports.catalogue);
  if (problems.length > 0) throw new InvalidFlowError(problems);
  const results = [];
  for (const test of casesOf(flow, ports.catalogue)) {
    if (!test.name.includes(options.only ?? '')) continue;
    const failures = await runCase(flow, test, ports, options).catch((error: unknown) => [
      { message: messageOf(error) },
    ]);
    const result = { name: test.name, passed: failures.length === 0, failures };
    results.push(result);
    options.onCase?.(result);
  }
  return results;
}

async function runCase(flow: Flow, test: TestCase, ports: TestPorts, options: TestOptions) {
  const { folder, timeLimit = 60_000 } = options;
  const rehearsal = new Rehearsal(test, ports);
  const { variables, variant } = test;
  const input = await inputOf(test, rehearsal, ports, folder);
  const request = { id: ports.newId(), flow, input, variables, variant, folder };
  const ended = await endOf(rehearsal, request, timeLimit);
  const visits = await visitsOf(rehearsal);

  const seen = visits.map(({ place }) => addressOf(place.map(({ name }) => ({ name }))));
  const misnamed = [...rehearsal.mocks.script.unused, ...rehearsal.answers.unused]
    .filter((address) => isUncheckable(address, flow, ports.catalogue))
    .map((address) => ({
      message: `The run came to no step "${address}".${seen.includes(address) ? '' : suggestAddress(address, seen)}`,
    }));
  const context = {
    blobs: rehearsal.blobs,
    signal: new AbortController().signal,
    log() {},
    progress() {},
  };
  return [
    ...misnamed,
    ...(await checkOutput(test.output, ended, context)),
    ...(await checkSteps(test.steps, visits, context)),
  ];
}

async function inputOf(test: TestCase, { blobs }: Rehearsal, ports: TestPorts, folder?: string) {
  let input: Json = test.input === undefined ? {} : test.input;
  for (const [field, file] of Object.entries(test.files)) {
    input ??= {};
    if (!isObject(input)) throw new Error('With "files", the input must be an object.');
    if (typeof file !== 'string') {
      input = {
        ...input,
        [field]: await storeFile(blobs, file.name, new TextEncoder().encode(file.text)),
      };
    } else if (ports.machine && folder !== undefined) {
      const { bytes } = await ports.machine.readFile(folder, file);
      input = { ...input, [field]: await storeFile(blobs, file.replace(/.*[/\\]/s, ''), bytes) };
    } else {
      throw new Error(
        `"${file}" cannot be read from here. Write it out, as a "name" and a "text".`,
      );
    }
  }
  return input;
}

async function endOf(rehearsal: Rehearsal, request: StartRequest, limit: number): Promise<Ended> {
  let trouble;
  try {
    trouble = await rehearsal.play(request, limit);
  } catch (error) {
    if (!(error instanceof InvalidFlowError)) throw error;
    return { outcome: 'failed', error: { code: 'INVALID_INPUT', message: error.message } };
  }
  const ending = (await readRun(rehearsal.journal, request.id, true))?.ending;
  if (trouble !== undefined || !ending || ending.status === 'cancelled')
    throw new Error(trouble ?? 'The run was cancelled.');
  if (ending.status === 'failed') return { outcome: 'failed', error: ending.error };
  return { outcome: 'success', result: await load(rehearsal.blobs, ending.output) };
}

async function visitsOf({ journal, mocks }: Rehearsal): Promise<Visit[]> {
  const visits = [];
  for (const { id } of (await journal.query({ limit: Infinity, ascending: true })).items) {
    const state = await readRun(journal, id);
    if (state) visits.push([...visitsIn(state, await mocks.around(state))]);
  }
  return visits.flat();
}
