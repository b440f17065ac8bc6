import { FileText, FileUp, LoaderCircle, X } from 'lucide-react';
import { useState, type DragEvent } from 'react';
import { isFile } from '../../blobs/file.ts';
import { formatSize } from '../../engine/describe.ts';
import { own } from '../../flow/json.ts';
import type { RunInput } from '../../workspace/run-inputs.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { sizeOf } from '../data/file-size.ts';
import { give, giveFile, useGiven, useStoring, valueOf } from '../runs/given.ts';
import { useFlow } from '../shell/context.ts';

export function FilePicker({ input }: { input: RunInput }) {
  const { key } = useFlow();
  const { values } = useGiven();
  const storing = useStoring(({ files }) =>
    files.findLast((each) => each.flow === key && each.input === input.name),
  );
  const [isOver, setOver] = useState(false);
  const file = valueOf(input, values);
  const isOwn = own(values.input, input.name) !== undefined;
  const choose = (files: FileList | null) => files?.[0] && void giveFile(key, input.name, files[0]);

  const hover = (over: boolean) => (event: DragEvent) => {
    event.preventDefault();
    setOver(over);
  };

  return (
    <div
      className="file-picker"
      data-over={isOver}
      role="group"
      aria-label={`File for ${input.name}`}
    >
      <label
        onDragOver={hover(true)}
        onDragLeave={hover(false)}
        onDrop={(event) => {
          hover(false)(event);
          choose(event.dataTransfer.files);
        }}
      >
        <input
          className="visually-hidden"
          type="file"
          aria-label="Choose a file"
          onChange={({ target }) => {
            choose(target.files);
            target.value = '';
          }}
        />
        {storing ? (
          <>
            <LoaderCircle />
            <strong className="truncate">Storing {storing.file.name}</strong>
            <span className="hint truncate">
              {formatSize(storing.done)} of {formatSize(storing.file.size)}
            </span>
            <progress
              className="share-done"
              aria-label="Share stored"
              value={storing.done}
              max={storing.file.size}
            />
          </>
        ) : (
          <>
            {isFile(file) ? <FileText /> : <FileUp />}
            <strong className="truncate">{isFile(file) ? file.name : 'Choose a file'}</strong>
            <span className="hint truncate">
              {isFile(file)
                ? `${isOwn ? sizeOf(file) : 'Sample'}. Drop or choose another.`
                : 'or drop one here'}
            </span>
          </>
        )}
      </label>
      {storing && (
        <IconButton
          icon={X}
          label="Stop storing"
          subject={storing.file.name}
          onClick={storing.cancel}
        />
      )}
      {isOwn && !storing && (
        <IconButton
          icon={X}
          label="Clear file"
          subject={input.name}
          onClick={() => void give(key, input, undefined)}
        />
      )}
    </div>
  );
}
