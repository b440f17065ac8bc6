import { expect, it, onTestFinished } from 'vitest';
import { applyAwarenessUpdate, encodeAwarenessUpdate } from 'y-protocols/awareness';
import * as Y from 'yjs';
import { Presence } from './presence.ts';

function tab(device, user = {}) {
  const doc = new Y.Doc();
  onTestFinished(() => doc.destroy());
  return new Presence(doc, { user: { device, name: device, color: '#0f766e', ...user } });
}

function tell({ awareness }, listener) {
  applyAwarenessUpdate(
    listener.awareness,
    encodeAwarenessUpdate(awareness, [awareness.clientID]),
    'peer',
  );
}

it('shows where others are, but not this person’s other tab', () => {
  const [ann, annAgain, ben] = [tab('ann'), tab('ann'), tab('ben')];
  for (const other of [annAgain, ben]) {
    other.set({ flow: 'f', pointer: [1, 2] });
    tell(other, ann);
  }
  expect(ann.peers).toMatchObject([{ user: { name: 'ben' }, flow: 'f', pointer: [1, 2] }]);
});

it('lets nothing but a colour through to a style attribute', () => {
  const ann = tab('ann');
  const styled = 'red; background: url(/seen)';
  for (const user of [{ color: styled }, { colorLight: styled }]) {
    const ben = tab('ben', user);
    ben.set({});
    tell(ben, ann);
  }
  expect(ann.peers).toHaveLength(1);
  expect(JSON.stringify([...ann.awareness.getStates()])).not.toContain('url');
});
