import { isFile } from '../../blobs/file.ts';
import { own } from '../../flow/json.ts';
import { insertStep } from '../../workspace/adding.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { INPUT_CARD } from '../../workspace/flow-reader.ts';
import { placeAfter } from '../../workspace/placement.ts';
import { runInputsOf, type RunInput } from '../../workspace/run-inputs.ts';
import { give, giveFile, useGiven } from '../runs/given.ts';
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

const fileInputsOf = (flow: FlowDocument) =>
  runInputsOf(flow.snapshot.flow, flow.catalogue).filter((input) => input.isFile);

/** Adds a step that reads the file, and returns the name of the input that it takes. */
function addReader(flow: FlowDocument, file: File): string {
  const [, reader = '/table/read'] = READERS.find(([names]) => names.test(file.name)) ?? [];
  const type = flow.catalogue.get(reader);
  const before = fileInputsOf(flow).map(({ name }) => name);
  // The next step is wired from the selected card, and wants the table, not the file.
  if (type) inspect(insertStep(flow, type, placeAfter(flow.snapshot, INPUT_CARD) ?? [0, 0]));
  return fileInputsOf(flow).find(({ name }) => !before.includes(name))?.name ?? '';
}

async function addInputs(flow: FlowDocument, files: File[]): Promise<void> {
  await Promise.all(files.map((file) => giveFile(flow.key, addReader(flow, file), file)));
}

/** Whoever drops a second file may have meant it to stand beside the first. */
async function replaceInput(flow: FlowDocument, input: RunInput, file: File): Promise<void> {
  const given = () => own(useGiven.getState().values.input, input.name);
  const earlier = given();
  await giveFile(flow.key, input.name, file);
  const now = given();
  if (!isFile(earlier) || !isFile(now) || now.name !== file.name || earlier.name === now.name)
    return;
  const perform = () =>
    Promise.all([
      give(flow.key, input, earlier),
      give(flow.key, { kind: 'input', name: addReader(flow, file) }, now),
    ]);
  notify(`${file.name} replaced ${earlier.name}.`, {
    topic: 'dropped',
    action: { label: 'Keep both', perform },
  });
}

/** Imports flow files. Others become the flow's input, each with a step to read it if none does. */
export async function receiveFiles(dropped: File[], flow: FlowDocument | undefined): Promise<void> {
  const areFlows = await Promise.all(dropped.map(isFlowFile));
  const files = dropped.filter((_, at) => !areFlows[at]);
  const names = files.map(({ name }) => name).join(', ');
  if (areFlows.includes(true)) {
    for (const file of dropped.filter((_, at) => areFlows[at])) await importFlow(file);
    if (files.length > 0) notify(`Now drop ${names} on the flow.`);
    return;
  }
  if (!flow) {
    notify(`Create a flow first, then drop ${names} on it.`);
    return;
  }

  const [[input, ...otherInputs], [file, ...otherFiles]] = [fileInputsOf(flow), files];
  if (!input) return addInputs(flow, files);
  inspect(INPUT_CARD);
  if (file && otherInputs.length + otherFiles.length === 0) return replaceInput(flow, input, file);
  const text =
    otherInputs.length > 0
      ? `This flow takes several files. Drop ${otherFiles.length > 0 ? 'each' : names} on the one that it is for.`
      : 'This flow takes one file. Drop only the one that is to replace it.';
  notify(text, {
    topic: 'dropped',
    action: { label: 'Add as new', perform: () => addInputs(flow, files) },
  });
}
