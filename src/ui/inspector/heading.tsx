import type { LucideIcon } from 'lucide-react';

export function Heading({ icon: Icon, title }: { icon: LucideIcon; title: string }) {
  return (
    <header className="inspector-head">
      <span className="card-icon">
        <Icon />
      </span>
      <h2>{title}</h2>
    </header>
  );
}
