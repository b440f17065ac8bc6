import { readFile, type FileValue } from '../../blobs/file.ts';
import { ErrorBanner } from '../controls/error-banner.tsx';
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

export default function Picture({ file, type }: { file: FileValue; type: string }) {
  const { value, error } = useLoaded(file, () => addressOf(file, type));
  if (error) return <ErrorBanner text={error} />;
  return (
    <div className="picture" tabIndex={0}>
      {value && <img src={value} alt={`The picture ${file.name}`} />}
    </div>
  );
}
