import { notify, reportFailure } from '../shell/notices.ts';
import { Confirmation } from './confirmation.tsx';
import { deleteRuns } from './storage.ts';

export default function DeleteRun({ id, onDelete }: { id: string; onDelete: () => void }) {
  const confirm = () => {
    onDelete();
    deleteRuns([id]).then(notify, reportFailure);
  };
  return (
    <Confirmation onConfirm={confirm}>
      This deletes the run with its results, and cannot be taken back.
    </Confirmation>
  );
}
