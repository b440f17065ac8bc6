import type { LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';

interface Props extends ComponentProps<'button'> {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
  /** What it acts on, in a user's words. That stays out of its name, which could else contain "Run". */
  subject?: string;
}

export function IconButton({ icon: Icon, label, shortcut, subject, ...button }: Props) {
  const note = shortcut ?? subject;
  const title = note ? `${label} (${note})` : label;
  return (
    <button className="icon-button" aria-label={label} title={title} {...button}>
      <Icon />
    </button>
  );
}
