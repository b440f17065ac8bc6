import { randomUUID } from 'node:crypto';
import { systemClock } from '../../../engine/clock.ts';
import { catalogueOf, typesIn } from '../../../engine/step-type.ts';
import { catalogue } from '../../../steps/catalogue.ts';
import { inProcessSandbox } from '../../../steps/sandbox/testing/in-process.ts';
import { testFlow } from '../../flow-tests.ts';
import { toStepType } from '../../step-types.ts';

const sandbox = inProcessSandbox();

export const portsWith = (types = [], more = {}) => ({
  catalogue: catalogueOf([...typesIn(catalogue), ...types.map(toStepType)]),
  sandbox,
  clock: systemClock(setImmediate),
  fetch: () => Promise.reject(new Error('The real step ran.')),
  newId: randomUUID,
  ...more,
});

/** Runs one case on a Millrace flow, and gives the messages of its failures. */
export async function failuresOf(flow, test, ports = portsWith(), options = {}) {
  const cases = [{ name: 'it', ...test }];
  const [result] = await testFlow({ millrace: 1, ...flow, test: { cases } }, ports, options);
  return result.failures.map(({ message }) => message);
}

export const post = (id, more = {}) => ({
  id,
  component: '/http/request',
  input: { method: 'POST', url: 'https://api.test/' },
  ...more,
});

export const flowStep = (id, name, input, more = {}) => ({
  id,
  component: `/flow/${name}`,
  input,
  ...more,
});

export const endingWith = (...steps) => ({ steps, output: { $step: steps.at(-1).id } });

export const loop = (id, items, body, more = {}) =>
  flowStep(id, 'each', { items, flow: { $literal: endingWith(body) }, ...more });

export const gives = (result) => ({ outcome: 'success', result });
