import { Check, Copy, Users } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import { inviteFragment } from '../../sync/invite.ts';
import type { LinkStatus } from '../../sync/peer-link.ts';
import { MAX_NAME_LENGTH } from '../../sync/presence.ts';

import { NameBox } from '../controls/name-box.tsx';
import { useLoaded } from '../controls/use-loaded.ts';
import { useOutline, useSession, useSessionStatus } from '../shell/context.ts';
import { usePerson } from './person.ts';

export function Share({ flowKey }: { flowKey: string | undefined }) {
  const { link } = useSessionStatus();
  return (
    <Popover.Root>
      <Popover.Trigger className="button" aria-label="Share" title={link && describeLink(link)}>
        <Users /> <span className="wide-only">Share</span>
        {link && <span className="link-dot" data-link={linkState(link)} />}
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover share"
          align="end"
          sideOffset={6}
          aria-label="Work together"
          onOpenAutoFocus={(event) => event.preventDefault()}
        >
          <Invitation flowKey={flowKey} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

const linkState = ({ peers, signalling }: LinkStatus) =>
  peers > 0 ? 'together' : signalling ? 'alone' : 'offline';

function describeLink(link: LinkStatus): string {
  return {
    together: 'Connected. Edits arrive as they are made.',
    alone: 'Nobody else is here now.',
    offline: 'Offline. Your edits are kept, and merge when you meet again.',
  }[linkState(link)];
}

function Invitation({ flowKey }: { flowKey: string | undefined }) {
  const session = useSession();
  const { name: workspace } = useOutline();
  const { link } = useSessionStatus();
  const name = usePerson((person) => person.name);
  const [copied, setCopied] = useState(false);
  const { value: secret, error } = useLoaded(session, () => session.share());
  const invite = secret && new URL(inviteFragment({ secret, flow: flowKey }), location.href).href;
  const isLocal = /^(localhost|127\.|\[::1\])/.test(location.hostname);

  return (
    <>
      <h2>Work together</h2>
      <p className="hint">
        Anyone with this link can see and edit every flow in “{workspace}”. Edits go straight
        between browsers. Your files and runs stay with you.
      </p>
      {error && <p className="problem">{error}</p>}
      {invite && (
        <div className="row">
          <input
            className="input"
            aria-label="Invite link"
            readOnly
            autoFocus
            value={invite}
            onFocus={({ target }) => target.select()}
          />
          <button
            className="button primary"
            onClick={() => void navigator.clipboard.writeText(invite).then(() => setCopied(true))}
          >
            {copied ? <Check /> : <Copy />} {copied ? 'Copied' : 'Copy'}
          </button>
        </div>
      )}
      {isLocal && (
        <p className="hint">
          This address opens only on this computer. For others, serve Millrace over HTTPS.
        </p>
      )}
      <label className="field">
        <span className="field-label">Your name</span>
        <NameBox
          label="Your name"
          value={name}
          maxLength={MAX_NAME_LENGTH}
          onCommit={(next) => usePerson.setState({ name: next })}
        />
      </label>
      {link && (
        <p className="row hint">
          <span className="link-dot" data-link={linkState(link)} /> {describeLink(link)}
        </p>
      )}
    </>
  );
}
