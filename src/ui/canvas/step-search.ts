import { typesIn, type StepType } from '../../engine/step-type.ts';
import { catalogue } from '../../steps/catalogue.ts';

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

export const PRESENT = [...new Set(TYPES.map(({ family }) => family))];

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
export function groupsFor(search: string, only?: string): [string, StepType[]][] {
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
