import type { XYPosition } from '@xyflow/react';
import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { StepType } from '../../engine/step-type.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { lookOf } from './step-look.ts';

interface Props {
  anchor: XYPosition;
  onChoose: (type: StepType) => void;
  onClose: () => void;
}

const TYPES = [...catalogue.values()];
const FAMILIES = [...new Set(TYPES.map(({ family }) => family))];

/** Whole words, not cmdk's scattered letters. A match in the name beats one in the description. */
function score(
  name: string,
  search: string,
  [title = '', description = '']: string[] = [],
): number {
  const matches = (text: string) =>
    search
      .toLowerCase()
      .split(/\s+/)
      .every((word) => text.toLowerCase().includes(word));
  return matches(`${name} ${title}`) ? 1 : matches(`${name} ${title} ${description}`) ? 0.5 : 0;
}

export function Palette({ anchor, onChoose, onClose }: Props) {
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
          <Command label="Search steps" filter={score} loop>
            <div className="palette-search">
              <Search />
              <Command.Input placeholder="Search steps" />
            </div>
            <Command.List>
              <Command.Empty>No step by that name. A Code step can do the rest.</Command.Empty>
              {FAMILIES.map((family) => (
                <Command.Group key={family} heading={family}>
                  {TYPES.map(
                    (type) =>
                      type.family === family && (
                        <Choice key={type.name} type={type} onChoose={onChoose} />
                      ),
                  )}
                </Command.Group>
              ))}
            </Command.List>
          </Command>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

function Choice({ type, onChoose }: { type: StepType } & Pick<Props, 'onChoose'>) {
  const { Icon } = lookOf(type.name);
  return (
    <Command.Item
      value={type.name}
      keywords={[type.title, type.description]}
      onSelect={() => onChoose(type)}
    >
      <span className="card-icon">
        <Icon />
      </span>
      <strong>{type.title}</strong>
      <code className="hint">{type.name}</code>
      <span className="hint truncate" title={type.description}>
        {type.description}
      </span>
    </Command.Item>
  );
}
