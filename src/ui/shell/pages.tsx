import { HardDrive, KeyRound, LayoutTemplate, type LucideIcon } from 'lucide-react';
import { lazy, type ComponentType } from 'react';
import { useSession } from './context.ts';
import { addressOfPage, usePlace } from './navigation.ts';

interface PageEntry {
  /** What the address calls it. */
  name: string;
  title: string;
  icon: LucideIcon;
  /** Made with `lazy`, so that a first visit does not load it. */
  Content: ComponentType;
}

/** What can stand in the place of a flow, in the order of the sidebar. */
export const PAGES: PageEntry[] = [
  {
    name: 'templates',
    title: 'Templates',
    icon: LayoutTemplate,
    Content: lazy(() => import('../templates/templates-page.tsx')),
  },
  {
    name: 'secrets',
    title: 'Secrets',
    icon: KeyRound,
    Content: lazy(() => import('../secrets/secrets-page.tsx')),
  },
  {
    name: 'storage',
    title: 'Storage',
    icon: HardDrive,
    Content: lazy(() => import('../storage/storage-page.tsx')),
  },
];

export function PageLinks() {
  const { id } = useSession();
  const open = usePlace(({ page }) => page);
  return (
    <ul className="page-links">
      {PAGES.map(({ name, title, icon: Icon }) => (
        <li className="flow-row" key={name} data-open={name === open}>
          <a href={addressOfPage(id, name)} aria-current={name === open && 'page'}>
            <Icon />
            {title}
          </a>
        </li>
      ))}
    </ul>
  );
}
