import { DeviceStorage } from '../../browser/device-storage.ts';
import { formatSize } from '../../engine/describe.ts';
import type { FreedSpace } from '../../library/storage/types.ts';
import { counted } from '../../tables/wording.ts';
import { database } from '../device.ts';

export const storage = new DeviceStorage(database);

export function describeFreed({ deletedRuns, freedBytes }: FreedSpace): string {
  const [runs, size] = [counted(deletedRuns, 'run'), formatSize(freedBytes)];
  if (deletedRuns > 0) return `Deleted ${runs}${freedBytes > 0 ? ` and freed ${size}` : ''}.`;
  return freedBytes > 0 ? `Freed ${size}.` : '';
}

/** Says what came of it. */
export async function deleteRuns(ids: string[]): Promise<string> {
  const freed = await storage.free(await storage.plan({}, ids));
  const spared = ids.length - freed.deletedRuns;
  const reason = `${counted(spared, 'run')} must stay for a retry or a parent that is kept.`;
  return `${describeFreed(freed)} ${spared > 0 ? reason : ''}`.trim();
}
