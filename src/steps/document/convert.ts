import type { DocumentFormat, DocumentHandle } from '../../documents/handle.ts';
import { kindOf, type Kind } from '../../documents/kind.ts';
import { storeDocument, type Draft } from '../../documents/store.ts';
import { convertMarkdown, convertText } from '../../documents/text.ts';
import { Unreadable } from '../../documents/unreadable.ts';
import type { StepContext } from '../../engine/step-context.ts';
import { finalFailure } from '../../engine/task.ts';
import { readText } from '../../tables/read/text.ts';
import type { Source } from './inputs.ts';

const FOR_OCR = 'Send it to a /document/docling step for OCR.';

export const kindOfSource = async (
  { file, format, encoding }: Source,
  context: StepContext,
): Promise<Kind> => (format ? { kind: format } : kindOf(file, encoding, context));

/** Each converter loads on first use, since few flows need them all. */
export async function draftOf(
  format: DocumentFormat,
  source: Source,
  context: StepContext,
): Promise<Draft> {
  const { file, encoding } = source;
  switch (format) {
    case 'pdf':
      return (await import('./fan-out.ts')).draftPdf(source, context);
    case 'docx':
      return (await import('../../documents/docx/convert.ts')).convertDocx(file, context);
    case 'html':
      return (await import('../../documents/html/convert.ts')).convertHtml(file, encoding, context);
    case 'markdown':
      return convertMarkdown(await readText(file, encoding, context));
    case 'text':
      return convertText(await readText(file, encoding, context));
  }
}

export async function convert(source: Source, context: StepContext): Promise<DocumentHandle> {
  const { name } = source.file;
  const refusal = (why: string) => finalFailure('COMPONENT_FAILED', why);
  const found = await kindOfSource(source, context);
  if (found.kind === 'other') throw refusal(`"${name}" is ${found.what}.`);
  if (found.kind === 'image') throw refusal(`"${name}" has no text: it is a picture. ${FOR_OCR}`);

  const draft = await draftOf(found.kind, source, context).catch((error: unknown) => {
    throw error instanceof Unreadable ? refusal(error.message) : error;
  });
  if (draft.isScanned) {
    throw refusal(
      `"${name}" has no text: it is scanned, or its pages are pictures, blank or damaged. ${FOR_OCR}`,
    );
  }
  const converted = await storeDocument(name, draft, context);
  if (converted.size === 0) context.log(`"${name}" has no text.`);
  return converted;
}
