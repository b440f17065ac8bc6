import { insertStep } from '../../workspace/adding.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { runInputsOf } from '../../workspace/run-inputs.ts';
import { giveFile } from '../runs/given.ts';
import { notify } from '../shell/notices.ts';
import { inspect } from '../shell/view.ts';
import { importFlow } from './flows.ts';

async function isFlowFile(file: File): Promise<boolean> {
  if (/\.ya?ml$/i.test(file.name)) return true;
  const marks = /^\s*\{[^]*"(millrace"\s*:|component"\s*:\s*"\/)/;
  if (!/\.json$/i.test(file.name)) return false;
  // Without its mark and its zero bytes, the ASCII in UTF-16 reads as it does in UTF-8.
  return marks.test((await file.slice(0, 65_536).text()).replace(/[\0\ufffd]/g, ''));
}

/** The step that a flow begins with when it starts from a file. Any other kind is a table. */
const READERS: [RegExp, string][] = [
  [/\.(?:zip|gz)$/i, '/zip/unpack'],
  [/\.(?:xml|rss|atom)$/i, '/xml/table'],
  [/\.html?$/i, '/html/extract'],
  [/\.(?:pdf|docx|md)$/i, '/document/convert'],
];

/** Imports a flow file. Any other becomes the flow's input, with a step to read it if none does. */
export async function receiveFile(file: File, flow: FlowDocument | undefined): Promise<void> {
  if (await isFlowFile(file)) return importFlow(file);
  if (!flow) {
    notify(`Create a flow first, then drop ${file.name} on it.`);
    return;
  }

  const fileInputs = () =>
    runInputsOf(flow.snapshot.flow, flow.catalogue).filter(({ isFile }) => isFile);
  const [, reader = '/table/read'] = READERS.find(([names]) => names.test(file.name)) ?? [];
  const read = flow.catalogue.get(reader);
  const added = read && fileInputs().length === 0 ? insertStep(flow, read, [0, 0]) : undefined;

  const [only, ...others] = fileInputs();
  // The next step is wired from the selected card, and wants the table, not the file.
  inspect(added ?? INPUT_CARD);
  if (!only || others.length > 0) {
    notify(`This flow takes several files. Drop ${file.name} on the one that it is for.`);
    return;
  }
  await giveFile(flow.key, only.name, file);
}
