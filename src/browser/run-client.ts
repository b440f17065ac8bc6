import { RunState } from '../engine/run-state.ts';
import type { Database } from './database.ts';
import { IdbJournal } from './idb-journal.ts';
import { ENGINE_LOCK, RUNS_CHANNEL, type Command, type News } from './run-protocol.ts';

const RESTART_PAUSE = 3000;
/** A fast run commits far more often than a page can be drawn. */
const REPORT_INTERVAL = 25;

/** A tab's view of the device's runs. It works the same whichever tab's worker executes them. */
export class RunClient {
  readonly journal: IdbJournal;
  private readonly channel = new BroadcastChannel(RUNS_CHANNEL);

  constructor(private readonly database: Database) {
    this.journal = new IdbJournal(database);
  }

  /** Puts this tab's worker in line to lead. One that crashes is replaced, and resumes its runs. */
  startWorker(onCrash: (message: string) => void): void {
    const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
    worker.onerror = ({ message }) => {
      worker.terminate();
      onCrash(message || 'Its script did not load.');
      setTimeout(() => this.startWorker(onCrash), RESTART_PAUSE);
    };
  }

  /** Resolves once the commands are stored, and so sure to be carried out. */
  async send(...commands: Command[]): Promise<void> {
    await this.database.write(['commands'], ({ store }) =>
      Promise.all(commands.map((command) => store.add(command))),
    );
    this.tell({ type: 'command' });
  }

  /** The leader answers with news. One that takes the lead later does so unasked. */
  askForOverview(): void {
    this.tell({ type: 'hello' });
  }

  /** How many runs may be at work at once on this device. Undefined for any number. */
  async limit(): Promise<number | undefined> {
    return (await this.database.open()).get('settings', 'maxConcurrency');
  }

  async setLimit(limit: number | undefined): Promise<void> {
    await this.database.write(['settings'], async ({ store }) => {
      await (limit === undefined
        ? store.delete('maxConcurrency')
        : store.put(limit, 'maxConcurrency'));
    });
    this.tell({ type: 'settings' });
  }

  /**
   * Has the leader finish the steps at work, and then calls `onStill`. No tab's worker starts
   * another until this tab goes or the returned function is called, so a reload cuts nothing off.
   */
  standStill(onStill: () => void): () => void {
    const over = new AbortController();
    const { signal } = over;
    const ended = new Promise((resolve) => signal.addEventListener('abort', resolve));
    navigator.locks
      .request(ENGINE_LOCK, { mode: 'shared', signal }, () => {
        onStill();
        return ended;
      })
      .catch((error: unknown) => signal.aborted || reportError(error));
    // The answer to a query comes after the request is in line, where the leader looks for it.
    const tellLeader = () => void navigator.locks.query().then(() => this.tell({ type: 'drain' }));
    tellLeader();
    return () => {
      over.abort();
      tellLeader();
    };
  }

  listen(listener: (news: News) => void): () => void {
    const hear = ({ data }: MessageEvent<News>) => listener(data);
    this.channel.addEventListener('message', hear);
    return () => this.channel.removeEventListener('message', hear);
  }

  /** Reports a run's committed state, now and after each commit. The run need not exist yet. */
  watch(id: string, onChange: (state: RunState) => void, onError: (error: unknown) => void) {
    let state: RunState | undefined;
    let watching = true;
    let queue = Promise.resolve();
    let report: ReturnType<typeof setTimeout> | undefined;

    const catchUp = async (news?: News) => {
      const append = news?.type === 'committed' ? news.append : undefined;
      if (state && append && append.from <= state.length) {
        for (const entry of append.entries.slice(state.length - append.from)) state.apply(entry);
      } else {
        const entries = await this.journal.read(id);
        state = entries.length > 0 ? new RunState(id, entries) : undefined;
      }
      report ??= setTimeout(() => {
        report = undefined;
        if (watching && state) onChange(state);
      }, REPORT_INTERVAL);
    };
    const enqueue = (news?: News) => (queue = queue.then(() => catchUp(news)).catch(onError));

    const stop = this.listen((news) => {
      if (news.type === 'leading' || (news.type === 'committed' && news.append.runId === id)) {
        void enqueue(news);
      }
    });
    void enqueue();
    return () => {
      watching = false;
      stop();
    };
  }

  private tell(news: News): void {
    this.channel.postMessage(news);
  }
}
