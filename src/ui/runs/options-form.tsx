import { useState } from 'react';
import { Select } from '../controls/select.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { runClient } from '../device.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { Labelled, TextField } from './labelled.tsx';
import {
  NO_OPTIONS,
  readOptions,
  setStartOptions,
  useStartOptions,
  type TypedOptions,
} from './start-options.ts';
import { startRun } from './start-run.ts';

export default function OptionsForm({ onStart }: { onStart: () => void }) {
  const flow = useFlow();
  const { variants = [], timeout } = useSnapshot((snapshot) => snapshot.flow);
  const typed = useStartOptions(flow.key);
  const { faults } = readOptions(typed);
  const bind = (name: keyof TypedOptions) => ({
    value: typed[name],
    onChange: (text: string) => setStartOptions(flow.key, { [name]: text }),
  });
  const { value: saved } = useLoaded(flow, async () => ({ limit: await runClient.limit() }));

  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onStart();
          void startRun(flow);
        }}
      >
        <TextField
          label="Idempotency key"
          autoFocus
          hint="The flow starts only once for each key."
          {...bind('key')}
        />
        <div className="columns">
          <TextField label="Delay" placeholder="None" fault={faults.delay} {...bind('delay')} />
          <TextField
            label="Timeout"
            placeholder={String(timeout ?? 'None')}
            fault={faults.timeout}
            {...bind('timeout')}
          />
          <TextField
            label="Priority"
            placeholder="0"
            fault={faults.priority}
            {...bind('priority')}
          />
        </div>
        {(variants.length > 0 || typed.variant !== '') && (
          <Labelled label="Variant">
            {({ id }) => (
              <Select
                id={id}
                label="Variant"
                options={[
                  ['', 'The one that fits the input'],
                  ...variants.map(({ name }) => [name, name] as const),
                ]}
                {...bind('variant')}
              />
            )}
          </Labelled>
        )}
        <div className="row">
          <p className="hint spacer">Run uses these too, until you clear them.</p>
          <button
            type="button"
            className="button"
            onClick={() => setStartOptions(flow.key, NO_OPTIONS)}
          >
            Clear
          </button>
          <button className="button primary" disabled={Object.keys(faults).length > 0}>
            Start
          </button>
        </div>
      </form>
      <div className="sheet-foot">{saved && <DeviceLimit saved={saved.limit} />}</div>
    </>
  );
}

const isLimit = (text: string) => /^ *([1-9]\d{0,5})? *$/.test(text);

function DeviceLimit({ saved }: { saved: number | undefined }) {
  const [text, setText] = useState(String(saved ?? ''));
  return (
    <TextField
      label="Runs at once on this device"
      placeholder="Any number"
      hint="The others queue, highest priority first. One that only waits does not count."
      fault={isLimit(text) ? undefined : 'Not saved until it is a whole number of 1 or more.'}
      value={text}
      onChange={(next) => {
        setText(next);
        if (isLimit(next)) void runClient.setLimit(Number(next) || undefined);
      }}
    />
  );
}
