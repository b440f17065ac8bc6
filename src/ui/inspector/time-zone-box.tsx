import { Command } from 'cmdk';
import { ChevronDown, Search } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import { timeZoneNames } from '../../flow/time-zone.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { TextBox } from '../controls/text-box.tsx';
import type { ControlProps } from './control-props.ts';

type Props = Pick<ControlProps, 'label' | 'value' | 'onChange'> & { placeholder?: string };

const plain = (text: string) =>
  text.normalize('NFD').replace(/\p{M}/gu, '').replaceAll('_', ' ').toLowerCase().trim();

/** A time zone's name: typed, or searched for by its city. */
export default function TimeZoneBox(box: Props) {
  const [isOpen, setOpen] = useState(false);
  function choose(name: string) {
    box.onChange(name);
    setOpen(false);
  }
  return (
    <div className="combo">
      <TextBox {...box} />
      <Popover.Root open={isOpen} onOpenChange={setOpen}>
        <Popover.Trigger asChild>
          <IconButton icon={ChevronDown} label="Pick a time zone" />
        </Popover.Trigger>
        <Popover.Portal>
          <Popover.Content
            className="popover palette zones"
            align="end"
            sideOffset={4}
            collisionPadding={12}
            aria-label="Time zones"
          >
            <Zones onChoose={choose} />
          </Popover.Content>
        </Popover.Portal>
      </Popover.Root>
    </div>
  );
}

function Zones({ onChoose }: { onChoose: (name: string) => void }) {
  const [search, setSearch] = useState('');
  const here = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  const names = [...new Set([here, ...timeZoneNames()])];
  const found = names.filter((name) => plain(name).includes(plain(search)));
  return (
    <Command label="Search time zones" shouldFilter={false} loop>
      <div className="palette-search">
        <Search />
        <Command.Input placeholder="Search for a city" value={search} onValueChange={setSearch} />
      </div>
      <Command.List>
        <Command.Empty>None by that name. Try the nearest large city.</Command.Empty>
        {found.map((name) => (
          <Command.Item key={name} value={name} onSelect={() => onChoose(name)}>
            {name.replaceAll('_', ' ')}
            {name === here && <span className="hint">This device</span>}
          </Command.Item>
        ))}
      </Command.List>
    </Command>
  );
}
