import { BlobStore } from '../blobs/store.ts';
import { Database } from '../browser/database.ts';
import { IdbChunks } from '../browser/idb-chunks.ts';
import { RunClient } from '../browser/run-client.ts';
import { WorkspaceList } from '../browser/workspace-list.ts';

/* What this browser holds, whichever workspace is open. */

export const database = new Database();
export const blobs = new BlobStore(new IdbChunks(database));
export const runClient = new RunClient(database);
export const workspaces = new WorkspaceList(database);
