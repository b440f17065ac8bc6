import { taskIdOf, taskKey } from './frame-state.ts';
import type { TaskId } from './journal.ts';
import { isSettled, type TaskState } from './step-state.ts';

/** A task that runs a sub-flow is only as busy as the tasks in that. */
type Activity = Exclude<TaskState['status'], 'succeeded' | 'failed' | 'cancelled'> | 'calling';

/** The tasks of a run that have not settled, at any depth. */
export class OpenTasks {
  private readonly tasks = new Map<string, { id: TaskId; task: TaskState; activity: Activity }>();
  private readonly counts = { running: 0, waiting: 0, retrying: 0, 'in-doubt': 0, calling: 0 };

  set(id: TaskId, task: TaskState): void {
    const key = taskKey(id);
    const before = this.tasks.get(key);
    if (before) this.counts[before.activity]--;
    if (isSettled(task)) {
      this.tasks.delete(key);
      return;
    }
    const activity = task.status === 'running' && task.body ? 'calling' : (task.status as Activity);
    this.counts[activity]++;
    this.tasks.set(key, { id: taskIdOf(id), task, activity });
  }

  count(activity: Activity): number {
    return this.counts[activity];
  }

  /** No handler is at work, and something is waited for. */
  get areWaiting(): boolean {
    return this.counts.running === 0 && this.tasks.size > this.counts.calling;
  }

  list(): [TaskId, TaskState][] {
    return [...this.tasks.values()].map(({ id, task }) => [id, task]);
  }
}
