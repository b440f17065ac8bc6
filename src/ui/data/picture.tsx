import { Maximize2 } from 'lucide-react';
import { useId } from 'react';
import { readFile, type FileValue } from '../../blobs/file.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
import { IconButton } from '../controls/icon-button.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { blobs } from '../device.ts';

/** A data address has no origin, so a script in an SVG stays powerless even in a tab of its own. */
async function addressOf(file: FileValue, type: string): Promise<string> {
  const parts = [];
  for await (const part of readFile(blobs, file)) parts.push(part);
  const reader = new FileReader();
  reader.readAsDataURL(new Blob(parts, { type }));
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error(`The picture ${file.name} could not be read.`));
  });
}

/** Shrunk to fit its panel, and in full above the page on request. */
export default function Picture({ file, type }: { file: FileValue; type: string }) {
  const { value, error } = useLoaded(file, () => addressOf(file, type));
  const id = useId();
  if (error) return <ErrorBanner text={error} />;
  const image = value && <img src={value} alt={`The picture ${file.name}`} />;
  return (
    <div className="picture">
      {image}
      <IconButton icon={Maximize2} label="Enlarge" popoverTarget={id} />
      <div id={id} popover="auto" tabIndex={0}>
        {image}
      </div>
    </div>
  );
}
