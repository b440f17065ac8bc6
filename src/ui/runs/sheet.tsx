import { Popover } from 'radix-ui';
import { Suspense, useState, type ReactNode } from 'react';
import { Boundary } from '../shell/boundary.tsx';

interface Props {
  title: string;
  /** The button that opens it. */
  trigger: ReactNode;
  side?: 'top' | 'bottom';
  /** Called only while it is open, so it may hold a lazy component. */
  children: (close: () => void) => ReactNode;
}

/** A small form that opens beside its button. */
export function Sheet({ title, trigger, side = 'top', children }: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <Popover.Root open={isOpen} onOpenChange={setOpen}>
      <Popover.Trigger asChild>{trigger}</Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover sheet"
          side={side}
          align="end"
          sideOffset={6}
          collisionPadding={8}
          aria-label={title}
        >
          <h2>{title}</h2>
          <Boundary>
            <Suspense>{isOpen && children(() => setOpen(false))}</Suspense>
          </Boundary>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
