import { importFlow } from './flows.ts';

const ID = 'import-input';

export function chooseFileToImport(): void {
  document.getElementById(ID)?.click();
}

/** In the page from the first paint on, whatever else is. */
export function ImportInput() {
  return (
    <input
      id={ID}
      className="visually-hidden"
      type="file"
      aria-label="Import"
      accept=".yaml,.yml,.json"
      onChange={({ target }) => {
        const file = target.files?.[0];
        if (file) void importFlow(file);
        // So that choosing the same file again, once mended, counts as a change.
        target.value = '';
      }}
    />
  );
}
