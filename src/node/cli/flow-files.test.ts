import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { World } from '../../engine/testing/world.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { temporaryFolder } from '../testing/folder.ts';
import { loadFlow } from './flow-files.ts';

function load(files) {
  const folder = realpathSync(temporaryFolder());
  for (const [path, flow] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), JSON.stringify({ millrace: 1, ...flow }));
  }
  return loadFlow(join(folder, Object.keys(files)[0]), catalogue);
}

const giving = (output) => ({ steps: [], output });
const calling = (...flows) => ({
  steps: flows.map((flow, at) => ({ id: `c${at}`, component: '/flow/call', input: { flow } })),
  output: flows.map((_, at) => ({ $step: `c${at}` })),
});
const outputOf = async (files) => (await new World().run((await load(files)).flow)).output;

it('reads each name from the folder of the file that calls it', async () => {
  const files = {
    'app/main.yaml': calling('leaf', 'sub/middle.json'),
    'app/leaf.yml': giving('top'),
    'app/sub/middle.json': calling({ $literal: calling('leaf') }, '../leaf', '../../out'),
    'app/sub/leaf.yaml': giving('nested'),
    'out.yaml': giving('outside'),
  };
  expect(await outputOf(files)).toEqual(['top', [['nested'], 'top', 'outside']]);
});

it("prefers a file's own flows, and does not lend them to the files that it calls", async () => {
  const files = {
    'main.yaml': { ...calling('leaf', 'other'), flows: { leaf: giving('held') } },
    'other.yaml': calling('leaf'),
    'leaf.yaml': giving('file'),
  };
  expect(await outputOf(files)).toEqual(['held', ['file']]);
});

it('links files that call each other once, and lists each as it would be on its own', async () => {
  const files = { 'a.yaml': { name: 'First', ...calling('b') }, 'b.yaml': calling('a.yaml', 'b') };
  const { flow, flowKey, flowKeys, folder } = await load(files);
  expect(Object.keys(flow.flows)).toEqual(['./b.yaml', './a.yaml']);
  expect(flowKey).toBe('First');
  expect(flowKeys).toEqual({ './a.yaml': 'First', './b.yaml': join(folder, 'b.yaml') });
});

it('names the caller of a file that is missing, and a called file that is bad', async () => {
  await expect(
    load({ 'a.yaml': calling('notfy'), 'notify.yaml': giving(1) }),
  ).rejects.toMatchObject({
    exitCode: 3,
    message: expect.stringMatching(/a\.yaml calls "notfy".* Did you mean "notify"\?/),
  });
  await expect(load({ 'a.yaml': calling('b'), 'b.yaml': { step: [] } })).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining('b.yaml cannot run.\nLine 1: "step" is not a known key.'),
  });
});
