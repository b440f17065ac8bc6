import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  current?: boolean;
  onSelect: () => unknown;
}

interface Props {
  /** A rule stands between one group and the next. */
  groups: MenuItem[][];
  /** The button that opens it. */
  children: ReactNode;
  align?: 'start' | 'end';
  onOpen?: () => void;
}

export function Menu({ groups, children, align = 'end', onOpen }: Props) {
  return (
    <DropdownMenu.Root modal={false} onOpenChange={(open) => open && onOpen?.()}>
      <DropdownMenu.Trigger asChild>{children}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="popover menu" align={align} sideOffset={4}>
          {groups.map((items, group) => (
            <DropdownMenu.Group key={group} className="menu-group">
              {items.map(({ label, icon: Icon, current, onSelect }, at) => (
                <DropdownMenu.Item key={at} className="menu-item" onSelect={onSelect}>
                  {Icon && <Icon />}
                  <span className="truncate spacer">{label}</span>
                  {current && <Check />}
                </DropdownMenu.Item>
              ))}
            </DropdownMenu.Group>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
