import { Claim } from '../blobs/holds.ts';
import { idsIn } from '../blobs/mentions.ts';
import { catalogue } from '../steps/catalogue.ts';
import { newSecret, SIGNALLING_PATH } from '../sync/invite.ts';
import type { LinkStatus } from '../sync/peer-link.ts';
import { Presence, type Person } from '../sync/presence.ts';
import { Saver, type SaveStatus } from '../workspace/saving.ts';
import { Workspace } from '../workspace/workspace.ts';
import { clock } from './clock.ts';
import type { Database } from './database.ts';
import { IdbUpdateLog } from './idb-update-log.ts';
import { LockHolds } from './lock-holds.ts';
import { WorkspaceList } from './workspace-list.ts';

/** A flow with more ids than this has a list of hashes in it. */
const MOST_HELD = 2000;

export interface SessionStatus {
  save: SaveStatus;
  /** Undefined while the workspace is not shared. */
  link: LinkStatus | undefined;
}

/** An open workspace: kept in IndexedDB, in step with other tabs and, once shared, with peers. */
export class Session {
  readonly workspace = new Workspace(catalogue);
  readonly presence: Presence;
  status: SessionStatus = { save: { is: 'saved' }, link: undefined };
  private readonly saver: Saver;
  private readonly claim: Claim;
  private readonly list: WorkspaceList;
  private readonly tabs: BroadcastChannel;
  private readonly listeners = new Set<() => void>();
  private link: Promise<() => void> | undefined;

  constructor(
    readonly id: string,
    database: Database,
    person: Person,
  ) {
    const { doc } = this.workspace;
    // An edit may be unsaved for long, and undo can bring back what the log has dropped.
    this.claim = new Claim(new LockHolds(database.name));
    doc.on('update', (update: Uint8Array) => {
      for (const blob of idsIn(update)) if (this.claim.size < MOST_HELD) void this.claim.add(blob);
    });
    this.list = new WorkspaceList(database);
    this.presence = new Presence(doc, { user: person });
    this.tabs = new BroadcastChannel(`millrace.workspace.${id}`);
    this.saver = new Saver(doc, new IdbUpdateLog(database, id), clock, (save) => {
      if (save.is === 'saved') this.tabs.postMessage('saved');
      this.report({ save });
    });
    this.tabs.onmessage = ({ data }) => (data === 'shared' ? this.refresh() : this.saver.load());
  }

  async open(): Promise<void> {
    await this.saver.load();
    await this.refresh();
    let { name } = this.workspace.outline;
    this.workspace.subscribe(() => {
      if (name === this.workspace.outline.name) return;
      name = this.workspace.outline.name;
      void this.refresh();
    });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Starts looking for peers, and returns the secret that lets them in. */
  async share(): Promise<string> {
    const fresh = newSecret();
    const { secret = fresh } = await this.list.update(this.id, ({ secret = fresh }) => ({
      secret,
    }));
    this.connect(secret);
    this.tabs.postMessage('shared');
    return secret;
  }

  saved(): Promise<void> {
    return this.saver.saved();
  }

  async close(): Promise<void> {
    (await this.link)?.();
    await this.saver.saved();
    await this.claim.release();
    this.tabs.close();
    this.workspace.doc.destroy();
  }

  private async refresh(): Promise<void> {
    const { name } = this.workspace.outline;
    const known = (await this.list.all()).find(({ id }) => id === this.id);
    if (known?.secret) this.connect(known.secret);
    // The list's copy of the name can wait for a disk with room.
    if (known?.name !== name)
      await this.list.update(this.id, () => ({ name })).catch(() => undefined);
  }

  private connect(secret: string): void {
    if (this.link) return;
    this.report({ link: { signalling: false, peers: 0 } });
    this.link = import('../sync/peer-link.ts').then(({ linkPeers }) =>
      linkPeers({
        secret,
        signallingUrl: new URL(SIGNALLING_PATH, location.href).href.replace(/^http/, 'ws'),
        awareness: this.presence.awareness,
        onStatus: (link) => this.report({ link }),
      }),
    );
  }

  private report(change: Partial<SessionStatus>): void {
    this.status = { ...this.status, ...change };
    for (const listener of this.listeners) listener();
  }
}
