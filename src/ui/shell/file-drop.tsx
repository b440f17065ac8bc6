import { FileUp } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { Empty } from '../controls/empty.tsx';
import { receiveFiles } from '../workspace/dropped-file.ts';

const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes('Files') ?? false;

/** Takes a file dropped anywhere in the window that no file picker took. */
export function FileDrop({ flow }: { flow: FlowDocument | undefined }) {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const listeners = new AbortController();
    const { signal } = listeners;
    addEventListener(
      'dragover',
      (event) => {
        if (!carriesFiles(event)) return;
        setOver(!event.defaultPrevented);
        event.preventDefault();
      },
      { signal },
    );
    addEventListener('dragleave', (event) => event.relatedTarget ?? setOver(false), { signal });
    addEventListener(
      'drop',
      (event) => {
        setOver(false);
        const files = [...(event.dataTransfer?.files ?? [])];
        if (files.length === 0 || event.defaultPrevented) return;
        event.preventDefault();
        void receiveFiles(files, flow);
      },
      { signal },
    );
    return () => listeners.abort();
  }, [flow]);

  return (
    isOver && (
      <div className="file-drop">
        <Empty
          icon={FileUp}
          title="Drop it here"
          text="A data file becomes this flow's input. A flow file is imported."
        />
      </div>
    )
  );
}
