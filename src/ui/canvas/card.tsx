import { Handle, Position } from '@xyflow/react';
import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Person } from '../../sync/presence.ts';
import { usePeers } from '../people/peers.ts';
import { useFlow, useSnapshot } from '../shell/context.ts';
import { Branches } from './branches.tsx';

interface Props {
  card: string;
  icon: LucideIcon;
  title: string;
  summary: string;
  /** The last line: what the step made, or what is wrong with it. */
  children?: ReactNode;
  tone?: string;
  kind: 'step' | 'input' | 'output';
  /** Small labels on its upper edge, for when the step runs. */
  tags?: { icon: LucideIcon; text: string; title: string }[];
}

export function Card({ card, icon: Icon, title, summary, tone, kind, tags = [], children }: Props) {
  const { key } = useFlow();
  const branches = useSnapshot((snapshot) => snapshot.branches.get(card));
  const holder = usePeers((peers) => {
    const peer = peers.find(({ flow, selection }) => flow === key && selection?.includes(card));
    // As text, so that a pointer's moves do not render the card.
    return peer && JSON.stringify(peer.user);
  });
  const person = holder === undefined ? undefined : (JSON.parse(holder) as Person);

  return (
    <div
      className="card"
      data-kind={kind}
      data-tone={tone}
      style={person && { outline: `2px solid ${person.color}` }}
    >
      {person && (
        <span
          className="name-tag"
          style={{ background: person.color }}
          title={`Selected by ${person.name}`}
        >
          {person.name}
        </span>
      )}
      {tags.length > 0 && (
        <div className="card-tags">
          {tags.map(({ icon: TagIcon, text, title }) => (
            <span key={title} title={title}>
              <TagIcon /> <span className="truncate">{text}</span>
            </span>
          ))}
        </div>
      )}
      <div className="card-body">
        <div className="card-head">
          <span className="card-icon">
            <Icon />
          </span>
          <strong className="truncate">{title}</strong>
        </div>
        <div className="card-summary truncate" title={summary}>
          {summary}
        </div>
        <div className="card-outcome">{children}</div>
      </div>
      {kind !== 'input' && <Handle type="target" position={Position.Left} />}
      {kind !== 'output' && (
        <Handle type="source" position={Position.Right} isConnectable={!branches} />
      )}
      {branches && <Branches card={card} names={branches} />}
    </div>
  );
}
