import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './icon-button.tsx';
import { Menu, type MenuItem } from './menu.tsx';

interface Props {
  /** The name of the button that shows the choices. */
  label: string;
  groups: MenuItem[][];
  children: ReactNode;
}

/** A text box with a menu of what is likely to go into it. */
export function Combo({ label, groups, children }: Props) {
  const filled = groups.filter((items) => items.length > 0);
  return (
    <div className="combo">
      {children}
      {filled.length > 0 && (
        <Menu groups={filled}>
          <IconButton icon={ChevronDown} label={label} />
        </Menu>
      )}
    </div>
  );
}
