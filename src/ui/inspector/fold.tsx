import { Suspense, useState, type ReactNode } from 'react';

export function Fold({
  title,
  startOpen,
  children,
}: {
  title: string;
  startOpen: boolean;
  children: ReactNode;
}) {
  const [isOpen, setOpen] = useState(startOpen);
  return (
    <details
      className="fold"
      open={isOpen}
      onToggle={({ currentTarget }) => setOpen(currentTarget.open)}
      data-edits-flow
    >
      <summary>{title}</summary>
      {isOpen && (
        <div className="form">
          <Suspense>{children}</Suspense>
        </div>
      )}
    </details>
  );
}
