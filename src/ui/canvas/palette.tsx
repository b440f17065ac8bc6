import type { XYPosition } from '@xyflow/react';
import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState } from 'react';
import { typesIn, type StepType } from '../../engine/step-type.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { lookOf } from './step-look.ts';

interface Props {
  anchor: XYPosition;
  onChoose: (type: StepType) => void;
  onClose: () => void;
}

/** What most flows need comes first. A family that is not listed follows these. */
const FAMILIES = [
  'Tables',
  'Values',
  'Dates',
  'Files',
  'Documents',
  'XML and HTML',
  'Web',
  'Logic',
  'Loops and calls',
  'Waits',
  'AI',
];
const TYPES = [
  ...new Set([
    ...FAMILIES.flatMap((name) => typesIn(catalogue).filter(({ family }) => family === name)),
    ...typesIn(catalogue),
  ]),
].filter(({ unlisted }) => !unlisted);

const PRESENT = [...new Set(TYPES.map(({ family }) => family))];

/** What people who know other tools look for. */
const ALSO_KNOWN_AS = new Map(
  Object.entries({
    '/code': 'function script transform',
    '/data/hash': 'checksum crypto digest sha256 sha512 sha1 md5 crc32',
    '/data/set': 'edit change assign rename object json',
    '/date/convert': 'now today parse format timezone add subtract',
    '/document/chunk': 'rag embeddings text splitter',
    '/document/docling': 'ocr scan image',
    '/file/create': 'convert decode binary',
    '/flow/approval': 'human review confirm',
    '/flow/call': 'execute subworkflow sub-workflow subflow',
    '/flow/each': 'loop over items split in batches iterate foreach',
    '/flow/repeat': 'while pagination paginate paging pages poll',
    '/flow/switch': 'if else condition router',
    '/flow/wait': 'delay timer',
    '/html/extract': 'scrape',
    '/html/items': 'scrape',
    '/http/request': 'api rest fetch get post url',
    '/text/template': 'liquid mustache handlebars mail merge email',
    '/zip/pack': 'compress',
    '/zip/unpack': 'unzip decompress extract archive',
    '/table/append': 'union concatenate stack combine',
    '/table/chart': 'graph plot diagram',
    '/table/compare': 'diff reconcile datasets changes',
    '/table/compute': 'formula calculate calculated computed derive add column',
    '/table/dedupe': 'deduplicate distinct unique',
    '/table/group': 'aggregate summarize total',
    '/table/join': 'vlookup xlookup lookup merge match enrich',
    '/table/limit': 'head top take slice',
    '/table/select': 'rename drop remove reorder',
    '/table/sort': 'order rank',
    '/table/unpivot': 'melt long',
  }),
);

/** By family, or while searching by how well they match: a name counts before a description. */
function groupsFor(search: string, only?: string): [string, StepType[]][] {
  const words = search.toLowerCase().match(/\S+/g);
  if (!words) {
    return (only ? [only] : PRESENT).map((family) => [
      family,
      TYPES.filter((type) => type.family === family),
    ]);
  }
  const matching = (textOf: (type: StepType) => string) =>
    TYPES.filter((type) => words.every((word) => textOf(type).toLowerCase().includes(word)));
  const matches = new Set([
    ...TYPES.filter(({ title }) => title.toLowerCase() === words.join(' ')),
    ...matching(({ name, title }) => `${name} ${title}`),
    ...matching(({ name, title }) => `${title} ${ALSO_KNOWN_AS.get(name) ?? ''}`),
    ...matching(({ name, title, family }) => `${name} ${title} ${family}`),
    ...matching(({ name, title, description }) => `${name} ${title} ${description}`),
  ]);
  return matches.size > 0 ? [['Matches', [...matches]]] : [];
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
