import { openArchive } from '../../blobs/archive.ts';
import type { FileValue } from '../../blobs/file.ts';
import type { TableContext } from '../../tables/table.ts';
import { BlockJoiner, codeBlock, isBlank } from '../markdown/blocks.ts';
import { PAGE_BREAK } from '../markdown/inline.ts';
import { refuseIfLarge, type Draft } from '../store.ts';
import { Unreadable } from '../unreadable.ts';
import { BodyReader, type Block } from './body.ts';
import { Numbering } from './numbering.ts';
import { listOf, openPackage, type Part } from './package.ts';
import { RunReader } from './runs.ts';
import { Styles } from './styles.ts';
import { child, setting } from './xml.ts';

/** The text of each note, by keys such as `footnote 7`. */
async function readNotes(main: Part, styles: Styles, numbering: Numbering) {
  const notes = new Map<string, string>();
  for (const type of ['footnotes', 'endnotes']) {
    const part = await main.related(type);
    const reader = new BodyReader(styles, numbering, new RunReader(styles, part.links));
    for await (const note of part.elements(1)) {
      const key = `${note.name} ${note.attributes.get('id') ?? ''}`;
      notes.set(key, reader.lineOf(note).replace(/\s+/g, ' ').trim());
    }
  }
  return notes;
}

function* write(blocks: Block[]): Generator<string> {
  const joiner = new BlockJoiner();
  const code: string[] = [];
  for (const [index, block] of blocks.entries()) {
    if (block.kind === 'item') yield joiner.item(block.depth, block.number, block.text);
    else if (block.kind === 'markdown') yield joiner.block(block.text);
    else if (code.push(block.text) && blocks[index + 1]?.kind !== 'code')
      yield joiner.block(codeBlock(code.splice(0).join('\n')));
  }
  yield joiner.end();
}

export async function convertDocx(
  file: FileValue,
  { blobs, signal, log }: TableContext,
): Promise<Draft> {
  const root = await openPackage(file.name, await openArchive(blobs, file), signal);
  const main = await root.related('officeDocument');
  if (!main.entry) {
    throw new Unreadable(
      'damaged',
      `"${file.name}" is not a whole Word file: its text is missing. Get a new copy.`,
    );
  }
  const styles = new Styles(await listOf(await main.related('styles')));
  const numbering = new Numbering(await listOf(await main.related('numbering')));
  const notes = await readNotes(main, styles, numbering);
  const runs = new RunReader(styles, main.links);
  const body = new BodyReader(styles, numbering, runs);

  const blocks: Block[] = [];
  let characters = 0;
  const add = (block: Block) => {
    refuseIfLarge(file.name, (characters += block.text.length + 1), 0);
    blocks.push(block);
  };
  // A note follows the text that refers to it, so that both are on one page and in one chunk.
  const addNotes = (due: [string, number][]) => {
    for (const [key, number] of due)
      add({ kind: 'markdown', text: `[^${number}]: ${notes.get(key) ?? ''}` });
  };
  let waiting: [string, number][] = [];
  /** Stands where a section ended. Whether a page ended too is only said at the end of the next. */
  let sectionEnd: { block: Block; next: number } | undefined;

  for await (const element of main.elements(2)) {
    if (element.name === 'altChunk')
      log('An embedded file is left out. Save the document in Word to merge it in.');
    for (const block of body.blocksOf([element])) {
      if (block.kind !== 'item') addNotes(waiting.splice(0));
      add(block);
    }
    waiting = [...waiting, ...runs.referred.splice(0)];

    const section = element.name === 'sectPr' ? element : child(child(element, 'pPr'), 'sectPr');
    if (!section) continue;
    if (sectionEnd && !['continuous', 'nextColumn'].includes(setting(section, 'type') ?? '')) {
      const opening = blocks.slice(sectionEnd.next).find(({ text }) => text !== '')?.text ?? '';
      if (!/^[^\p{L}]*\f/u.test(opening.slice(0, 50))) sectionEnd.block.text = PAGE_BREAK;
    }
    addNotes(waiting.splice(0));
    const block: Block = { kind: 'markdown', text: '' };
    sectionEnd = { block, next: blocks.push(block) };
  }
  addNotes(waiting);

  const properties = await listOf(await root.related('core-properties'));
  return {
    markdown: write(blocks),
    title: properties.find(({ name }) => name === 'title')?.text.trim() || body.title,
    isScanned: runs.hasPictures && blocks.every(({ text }) => isBlank(text)),
  };
}
