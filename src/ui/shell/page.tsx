import { useId, type ReactNode } from 'react';

/** The frame of a page. The top bar has its title. */
export function Page({ intro, children }: { intro: ReactNode; children: ReactNode }) {
  return (
    <div className="page">
      <div className="page-column">
        <p className="page-intro">{intro}</p>
        {children}
      </div>
    </div>
  );
}

interface SectionProps {
  title: string;
  /** Buttons at the end of its heading. */
  actions?: ReactNode;
  children: ReactNode;
}

export function PageSection({ title, actions, children }: SectionProps) {
  const id = useId();
  return (
    <section className="page-section" aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {actions}
      </header>
      {children}
    </section>
  );
}
