import type { Owners } from '../journal-store.ts';
import { AWKWARD, same } from './journal-samples.ts';

/** Calling it again gives another view of the same owners. */
type Open = () => Owners;

const probes = (open, owner) => Promise.all([1, 2, 3, 4].map(() => open().isAlive(owner)));

/** What every `Owners` must do. It uses no test framework, so that it runs in a browser too. */
export const ownersSuite: Record<string, (open: Open) => Promise<void>> = {
  async 'takes an owner that it never saw for dead, however many ask at once'(open) {
    same(await probes(open, 'ann'), [false, false, false, false]);
  },

  async 'tells everyone that an owner lives, from its hold to its end'(open) {
    const owners = open();
    const end = await owners.hold('ann');
    same(await probes(open, 'ann'), [true, true, true, true]);
    same(await owners.isAlive('ann'), true);
    await end();
    same(await probes(open, 'ann'), [false, false, false, false]);
    same(await owners.isAlive('ann'), false);
  },

  async 'lets an owner begin while others ask about it'(open) {
    const [, end] = await Promise.all([
      probes(open, 'ann'),
      open().hold('ann'),
      probes(open, 'ann'),
    ]);
    same(await open().isAlive('ann'), true);
    await end();
  },

  async 'takes no harm from an owner that is ended twice'(open) {
    const [endAnn, endBen] = [await open().hold('ann'), await open().hold('ben')];
    await Promise.all([endAnn(), endAnn()]);
    await endAnn();
    same([await open().isAlive('ann'), await open().isAlive('ben')], [false, true]);
    await endBen();
  },

  async 'keeps apart owners whose names differ in any way'(open) {
    const owners = open();
    const ends = [];
    for (const name of AWKWARD) {
      same([name, await owners.isAlive(name)], [name, false]);
      ends.push(await owners.hold(name));
    }
    for (const name of AWKWARD) {
      same([name, await owners.isAlive(name)], [name, true]);
      await ends.shift()();
    }
  },
};
