import * as Y from 'yjs';
import { newKey } from '../workspace/keys.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Database, WorkspaceRecord } from './database.ts';

/** The workspaces on this device. Two tabs may ask at once, so each change is one transaction. */
export class WorkspaceList {
  constructor(private readonly database: Database) {}

  /** The most recently opened first. */
  async all(): Promise<WorkspaceRecord[]> {
    const records = await (await this.database.open()).getAll('workspaces');
    return records.sort((a, b) => b.openedAt - a.openedAt);
  }

  /** Stores a new workspace together with its content, and returns its id. */
  async create({ outline, doc }: Workspace, { onlyIfFirst = false } = {}): Promise<string> {
    const id = newKey();
    const content = Y.encodeStateAsUpdate(doc);
    return this.database.write(['workspaces', 'updates'], async (transaction) => {
      const workspaces = transaction.objectStore('workspaces');
      const [existing] = onlyIfFirst ? await workspaces.getAllKeys() : [];
      if (existing !== undefined) return existing;
      await Promise.all([
        workspaces.add({ id, name: outline.name, openedAt: Date.now() }),
        transaction.objectStore('updates').add(content, [id, 1]),
      ]);
      return id;
    });
  }

  /** The workspace with this secret. If it is new here, it stays empty until a peer sends it. */
  join(secret: string): Promise<WorkspaceRecord> {
    return this.database.write(['workspaces'], async ({ store }) => {
      const known = (await store.getAll()).find((record) => record.secret === secret);
      const record = known ?? { id: newKey(), name: '', openedAt: Date.now(), secret };
      await store.put(record);
      return record;
    });
  }

  update(id: string, change: (record: WorkspaceRecord) => Partial<WorkspaceRecord>) {
    return this.database.write(['workspaces'], async ({ store }) => {
      const record = await store.get(id);
      if (!record) throw new Error('This workspace is no longer on this device.');
      const changed = { ...record, ...change(record) };
      await store.put(changed);
      return changed;
    });
  }
}
