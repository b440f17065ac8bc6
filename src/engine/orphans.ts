import type { FrameState } from './frame-state.ts';
import type { OwnedRun } from './owned-run.ts';
import type { TaskState } from './step-state.ts';

/** Without its compensations, which go on when all else is given up. */
export function tasksOf({ steps }: FrameState): (TaskState | undefined)[] {
  return [...steps.values()].flatMap(({ main, fallback }) => [main, fallback]);
}

/** The children of a task and of the passes that it left unfinished, which may not have ended. */
function childrenOf(task: TaskState | undefined): string[] {
  if (!task || task.status === 'succeeded') return [];
  const inner = (task.body?.frames ?? []).flatMap((pass) =>
    pass && (!pass.end || pass.end.ending.status === 'cancelled') ? tasksOf(pass) : [],
  );
  return [...(task.children?.slice(-1) ?? []), ...inner.flatMap(childrenOf)];
}

/** Cancels the child runs that these tasks will not wait for any more. One that was only started goes on. */
export async function cancelOrphans(
  run: OwnedRun,
  tasks: (TaskState | undefined)[],
): Promise<void> {
  for (const id of new Set(tasks.flatMap(childrenOf))) {
    if ((await run.ports.journal.find(id))?.summary.endedAt !== undefined) continue;
    // Were the reason for giving up lost in a crash, the run would wait for a cancelled child.
    await run.committed();
    await run.host.cancel(id);
  }
}
