import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import * as Y from 'yjs';

import { readFlowFile } from '../flow/file.ts';
import { catalogue } from '../steps/catalogue.ts';
import { insertStep } from './adding.ts';
import { connect, disconnect, objectionToWire } from './drawing.ts';
import { alone, code, copyOf, merge, send } from './testing/peers.ts';
import { Workspace } from './workspace.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

it('opens a workspace stored in format 1', () => {
  const workspace = new Workspace(catalogue);
  Y.applyUpdate(workspace.doc, fixture('format-1.yjs'));
  const { state, name, flows } = workspace.outline;
  expect({ state, name, flows }).toMatchObject({
    state: 'ready',
    name: 'Team',
    flows: [
      { label: 'Every key', trashed: false },
      { label: 'Old', trashed: true },
    ],
  });
  expect(workspace.flow(flows[0].key).export()).toEqual(
    readFlowFile(fixture('format-1.yaml'), catalogue).flow,
  );
});

it('writes nothing into a workspace that it loads, and knows a newer one', () => {
  const { workspace, flow } = alone([code('a')]);
  workspace.doc.getMap('meta').set('format', 2);
  const copy = copyOf({ workspace, flow }).workspace;
  expect(copy.outline.state).toBe('newer');
  expect(Y.encodeStateAsUpdate(copy.doc)).toEqual(Y.encodeStateAsUpdate(workspace.doc));
  expect(new Workspace(catalogue).outline.state).toBe('empty');
});

const TYPES = [...catalogue.values()];
const ACTIONS = {
  insert: ({ flow }, a, _, n) => insertStep(flow, TYPES[n % TYPES.length], [n, n], a),
  connect: ({ flow }, a, b) => a && !objectionToWire(flow, a, b) && connect(flow, a, b),
  disconnect: ({ flow }, a, b) => a && disconnect(flow, a, b),
  remove: ({ flow }, a) => flow.removeSteps([a]),
  rename: ({ flow }, a, _, n) =>
    !flow.objectionToId(a, `n${n % 3}`) && flow.renameStep(a, `n${n % 3}`),
  mention: ({ flow }, a, b) =>
    flow.updateStep(a, (step) => ({
      ...step,
      when: { $expr: `steps.${flow.snapshot.steps.get(b).id}` },
    })),
  undo: ({ flow }) => flow.history.undo(),
  redo: ({ flow }) => flow.history.redo(),
};

it('brings peers who edit, undo, part and restart to one flow, which reads as a fresh copy does', () => {
  const move = fc.tuple(
    fc.constantFrom(...Object.keys(ACTIONS), 'insert', 'send', 'send', 'restart'),
    fc.nat(2),
    fc.nat(50),
    fc.nat(50),
  );
  fc.assert(
    fc.property(fc.array(move, { minLength: 20, maxLength: 60 }), (moves) => {
      const first = alone([code('a'), code('b')]);
      let clients = 0;
      const peers = [0, 1, 2].map(() => copyOf(first, ++clients));
      for (const [action, who, m, n] of moves) {
        const keys = [...peers[who].flow.snapshot.steps.keys()];
        if (action === 'send') send(peers[who], peers[m % 3]);
        else if (action === 'restart') peers[who] = copyOf(peers[who], ++clients);
        else ACTIONS[action](peers[who], keys[m % keys.length], keys[n % keys.length], n);
      }
      merge(...peers);

      const fresh = copyOf(peers[0]);
      for (const { flow } of peers)
        expect(JSON.stringify(flow.export())).toBe(JSON.stringify(fresh.flow.export()));
      expect(new Set(fresh.ids()).size).toBe(fresh.ids().length);
      // A wire may dangle, but it then names the deleted step: no stored key shows through.
      expect(JSON.stringify(fresh.flow.export())).not.toMatch(/[0-9a-f]{8}/);
    }),
    { seed: 3, numRuns: 150 },
  );
});
