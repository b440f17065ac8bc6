import { Send } from 'lucide-react';
import { useState } from 'react';
import type { Publication } from '../../engine/step-context.ts';
import type { Json } from '../../flow/json.ts';
import { anyCodec } from '../controls/codecs.ts';
import { TextBox } from '../controls/text-box.tsx';
import { runClient } from '../device.ts';
import { notify } from '../shell/notices.ts';
import { TextField } from './labelled.tsx';

interface Props {
  /** The event that a step waits for. Without it, the person names one for every run. */
  awaited?: Omit<Publication, 'payload'>;
  onSent?: () => void;
}

export default function EventForm({ awaited, onSent }: Props) {
  const [name, setName] = useState('');
  const [key, setKey] = useState('');
  const [payload, setPayload] = useState<Json>();
  const event = awaited ?? { name: name.trim(), key: key.trim() || undefined };

  async function send() {
    await runClient.send({
      type: 'publish',
      id: crypto.randomUUID(),
      event: { ...event, payload },
    });
    notify(`The event "${event.name}" is published.`);
    onSent?.();
  }

  return (
    <form
      className="event-form"
      onSubmit={(submission) => {
        submission.preventDefault();
        void send();
      }}
    >
      {!awaited && (
        <div className="columns">
          <TextField
            label="Event name"
            autoFocus
            placeholder="invoice.paid"
            value={name}
            onChange={setName}
          />
          <TextField label="Key" aside="optional" value={key} onChange={setKey} />
        </div>
      )}
      <div className="field">
        <span className="field-label">Payload</span>
        <TextBox
          label="Payload"
          className="code"
          placeholder="Text, a number or JSON"
          codec={anyCodec}
          multiline
          value={payload}
          onChange={setPayload}
        />
      </div>
      <div className="row">
        <p className="hint spacer">
          {awaited
            ? 'Only this run hears it.'
            : 'Every run that has started on this device can hear it, now or at a later wait.'}
        </p>
        <button
          className="button primary"
          disabled={event.name === ''}
          onClick={(click) => click.detail > 1 && click.preventDefault()}
        >
          <Send /> Send event
        </button>
      </div>
    </form>
  );
}
