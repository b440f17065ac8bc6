import type { ReactNode } from 'react';
import type { JsonObject } from '../../../flow/json.ts';
import { ENCODING_LABELS } from '../../../steps/file/inputs.ts';
import { FORMAT_LABELS } from '../../../steps/table/inputs.ts';
import type { Findings } from '../../../tables/read/findings.ts';
import { integerCodec } from '../../controls/codecs.ts';
import { Select } from '../../controls/select.tsx';
import { TextBox } from '../../controls/text-box.tsx';

const SEPARATORS = { ',': 'Comma', ';': 'Semicolon', tab: 'Tab', '|': 'Bar' };
/** No sheet can have this name. */
const ALL = '*';

export interface OverrideProps {
  input: JsonObject;
  /** Null takes an override away. */
  onChange: (change: JsonObject) => void;
}

function Fact({ name, children }: { name: string; children: ReactNode }) {
  return (
    <div>
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

interface ChoiceProps {
  label: string;
  found: string;
  isChosen: boolean;
  options: (readonly [string, string])[];
  onChange: (value: string | null) => void;
}

/** Shows what is in force. Picking another overrides it, and an override can be given up again. */
export function Choice({ label, found, isChosen, options, onChange }: ChoiceProps) {
  return (
    <Select
      label={label}
      value={found}
      data-chosen={isChosen}
      options={[...(isChosen ? [['', 'Detect again'] as const] : []), ...options]}
      onChange={(value) => onChange(value || null)}
    />
  );
}

/** How the file is laid out. */
export function Layout({ findings, input, onChange }: OverrideProps & { findings: Findings }) {
  const { format, isGzipped, encoding, separator, sheets, path, headerLine } = findings;
  if (!format) return null;
  const choice = (name: string, found: string, labels: Record<string, string>) => (
    <Choice
      label={`Detected ${name}`}
      found={found}
      isChosen={input[name] !== undefined}
      options={Object.entries(labels)}
      onChange={(value) => onChange({ [name]: value })}
    />
  );
  const isStacked = input.allSheets === true;
  return (
    <dl>
      <Fact name="Format">
        <span>{FORMAT_LABELS[format] + (isGzipped ? ', in gzip' : '')}</span>
      </Fact>
      {encoding && <Fact name="Encoding">{choice('encoding', encoding, ENCODING_LABELS)}</Fact>}
      {separator && (
        <Fact name="Separator">
          {choice('separator', separator === '\t' ? 'tab' : separator, SEPARATORS)}
        </Fact>
      )}
      {sheets && (
        <Fact name="Sheet">
          <Choice
            label="Detected sheet"
            found={isStacked ? ALL : (sheets.find(({ isRead }) => isRead)?.name ?? '')}
            isChosen={isStacked || input.sheet !== undefined}
            options={[
              ...sheets.map(
                ({ name, isHidden }) => [name, isHidden ? `${name} (hidden)` : name] as const,
              ),
              ...(sheets.length > 1 || isStacked ? [[ALL, 'All sheets, stacked'] as const] : []),
            ]}
            onChange={(sheet) =>
              onChange(
                sheet === ALL ? { sheet: null, allSheets: true } : { sheet, allSheets: null },
              )
            }
          />
        </Fact>
      )}
      {path !== undefined && (
        <Fact name="Rows at">
          <code className="truncate">{path}</code>
        </Fact>
      )}
      {headerLine !== undefined && (
        <Fact name="Header">
          <TextBox
            label="Detected header line"
            codec={integerCodec}
            placeholder={headerLine === 0 ? 'None' : `${sheets ? 'Row' : 'Line'} ${headerLine}`}
            value={typeof input.headerLine === 'number' ? input.headerLine : undefined}
            onChange={(line) => onChange({ headerLine: line ?? null })}
          />
        </Fact>
      )}
    </dl>
  );
}
