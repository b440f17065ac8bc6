import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ownersSuite } from '../engine/testing/owners-suite.ts';
import { FileOwners } from './file-owners.ts';
import { temporaryFolder } from './testing/folder.ts';
import { storageProcesses } from './testing/storage-process.ts';

describe('owners with file locks', () => {
  it.each(Object.entries(ownersSuite))('%s', (_, check) => {
    const folder = join(temporaryFolder(), 'owners');
    return check(() => new FileOwners(folder));
  });

  it('sees at once that a process was killed, and clears up after the dead', async () => {
    const folder = temporaryFolder();
    const owners = new FileOwners(folder);
    const [child] = await storageProcesses(1);
    for (const name of ['ann', 'never asked about']) await child.call('hold', folder, name);
    const end = await owners.hold('ben');
    expect(await owners.isAlive('ann')).toBe(true);
    await expect(owners.hold('ann')).rejects.toThrow('An engine named ann is already using');

    await child.kill();
    expect(await owners.isAlive('ann')).toBe(false);
    await end();
    await (
      await owners.hold('cy')
    )();
    expect(readdirSync(folder)).toEqual(['gate']);
  });

  it('keeps its lock through a probe from its own process', async () => {
    const folder = temporaryFolder();
    const end = await new FileOwners(folder).hold('ann');
    await new FileOwners(folder).isAlive('ann');
    const [child] = await storageProcesses(1);
    expect(await child.call('churn', folder, 'child', ['ann'])).toEqual(['ann looked alive']);
    await end();
  });

  it('gives no wrong answer while processes begin, probe and clear up at once', async () => {
    const folder = temporaryFolder();
    const [doomed, ...others] = await storageProcesses(4);
    const dead = Array.from({ length: 20 }, (_, at) => `dead ${at}`);
    for (const name of dead) await doomed.call('hold', folder, name);
    await doomed.kill();
    const asked = Array(10).fill(dead).flat();
    const wrong = others.map((child, at) => child.call('churn', folder, `child ${at}`, asked));
    expect(await Promise.all(wrong)).toEqual([[], [], []]);
  });
});
