import { formatSize } from '../../engine/describe.ts';
import type { Ports } from '../../engine/ports.ts';
import { describeDamage } from '../../library/storage/damage.ts';
import { freeSpace } from '../../library/storage/free-space.ts';
import type { FreeSpaceOptions } from '../../library/storage/types.ts';
import { usageOf } from '../../library/storage/usage.ts';
import { counted } from '../../tables/wording.ts';
import { EXIT, ExitError, print, printJson, tell } from './exit.ts';
import { hasStore, withStore, type StoreOptions } from './store.ts';
import { columns } from './text.ts';

type Options = StoreOptions & { json?: boolean };

/** A mistyped `--data` must not leave a new store behind. */
async function withStorage(options: Options, work: (ports: Ports) => Promise<void>) {
  if (!hasStore(options))
    throw new ExitError(EXIT.notFound, `Nothing is stored in ${options.data}.`);
  await withStore(options, work);
}

export const use = (options: Options) =>
  withStorage(options, async (ports) => {
    const usage = await usageOf(ports, ports.clock.now());
    if (options.json) {
      printJson(usage);
      return;
    }
    const { flows, fileBytes, otherBytes, unusedBytes } = usage;
    const parts = [
      ...flows.map(
        ({ flow, runs, bytes }) => [bytes, `${counted(runs, 'run')} of ${flow}`] as const,
      ),
      [fileBytes, 'files that a program keeps'] as const,
      [otherBytes, 'events, and what steps are writing'] as const,
      [unusedBytes, 'unused'] as const,
    ].filter(([bytes]) => bytes > 0);
    const total = parts.reduce((sum, [bytes]) => sum + bytes, 0);
    const all = [...parts, [total, `in all, in ${options.data}`] as const];
    print(columns(all.map(([bytes, what]) => [formatSize(bytes), what])).join('\n'));
    if (unusedBytes > 0) tell('"millrace storage collect" frees what is unused.');
  });

export const collect = (options: Options & FreeSpaceOptions) =>
  withStorage(options, async (ports) => {
    const freed = await freeSpace(ports, options, ports.clock.now());
    if (options.json) {
      printJson(freed);
      return;
    }
    const [runs, size] = [counted(freed.deletedRuns, 'run'), formatSize(freed.freedBytes)];
    const done = options.dryRun
      ? `It would delete ${runs} and free ${size}.`
      : `Deleted ${runs} and freed ${size}.`;
    print(`${done} ${formatSize(freed.keptBytes)} of files and results are in use.`);
    if ((options.maxAge ?? options.maxRuns) === undefined && freed.keptBytes > 0)
      tell('To delete old runs with their results, add --max-age or --max-runs.');
  });

export const verify = (options: Options) =>
  withStorage(options, async (ports) => {
    const report = await ports.blobs.verify();
    const damaged = await describeDamage(ports, report.damaged);
    if (options.json) printJson({ ...report, damaged });
    else if (damaged.length === 0)
      print(
        `Checked ${counted(report.blobs, 'blob')} (${formatSize(report.bytes)}). None is damaged.`,
      );
    else {
      const rows = damaged.map(({ id, file = '', run }) => [id, run?.id ?? '', file]);
      print(columns([['DAMAGED', 'RUN', 'FILE'], ...rows]).join('\n'));
    }
    if (damaged.length === 0) return;
    throw new ExitError(
      EXIT.failure,
      `Damaged: ${damaged.length} of ${counted(report.blobs, 'blob')}. Storing the same bytes again mends them, so run the flow again with the same files.`,
    );
  });
