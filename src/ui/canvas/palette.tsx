import type { XYPosition } from '@xyflow/react';
import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import type { StepType } from '../../engine/step-type.ts';
import { lookOf } from './step-look.ts';
import { groupsFor, PRESENT } from './step-search.ts';

interface Props {
  anchor: XYPosition;
  onChoose: (type: StepType) => void;
  onClose: () => void;
}

export function Palette({ anchor, onChoose, onClose }: Props) {
  const [search, setSearch] = useState('');
  const [family, setFamily] = useState<string>();
  const [selected, setSelected] = useState('');
  function show(only?: string) {
    setFamily(only);
    setSelected(groupsFor('', only)[0]?.[1][0]?.name ?? '');
  }
  const point = { getBoundingClientRect: () => new DOMRect(anchor.x, anchor.y) };
  return (
    <Popover.Root open onOpenChange={onClose}>
      <Popover.Anchor virtualRef={{ current: point }} />
      <Popover.Portal>
        <Popover.Content
          className="popover palette"
          align="start"
          collisionPadding={12}
          aria-label="Steps"
        >
          <Command
            label="Search steps"
            shouldFilter={false}
            loop
            value={selected}
            onValueChange={setSelected}
          >
            <div className="palette-search">
              <Search />
              <Command.Input placeholder="Search steps" value={search} onValueChange={setSearch} />
            </div>
            {search.trim() === '' && <Families chosen={family} onChoose={show} />}
            <Command.List>
              <Command.Empty>No step by that name. A Code step can do the rest.</Command.Empty>
              {groupsFor(search, family).map(([heading, types]) => (
                <Command.Group key={heading} heading={heading}>
                  {types.map((type) => (
                    <Choice key={type.name} type={type} onChoose={onChoose} />
                  ))}
                </Command.Group>
              ))}
            </Command.List>
          </Command>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

/** Every family at a glance, since the whole list is several screens long. */
function Families({ chosen, onChoose }: { chosen?: string; onChoose: (family?: string) => void }) {
  return (
    <div className="palette-families" role="group" aria-label="Show only">
      {PRESENT.map((family) => (
        <button
          key={family}
          aria-pressed={family === chosen}
          // The search box keeps the focus, and Enter here must not add the selected step.
          onMouseDown={(event) => event.preventDefault()}
          onKeyDown={(event) => event.key === 'Enter' && event.stopPropagation()}
          onClick={() => onChoose(family === chosen ? undefined : family)}
        >
          {family}
        </button>
      ))}
    </div>
  );
}

function Choice({ type, onChoose }: { type: StepType } & Pick<Props, 'onChoose'>) {
  const { Icon } = lookOf(type.name);
  const description = type.description.replaceAll('`', '');
  return (
    <Command.Item value={type.name} onSelect={() => onChoose(type)}>
      <span className="card-icon">
        <Icon />
      </span>
      <strong>{type.title}</strong>
      <code className="hint">{type.name}</code>
      <span className="hint truncate" title={description}>
        {description}
      </span>
    </Command.Item>
  );
}
