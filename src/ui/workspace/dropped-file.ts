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
  return /\.json$/i.test(file.name) && marks.test(await file.slice(0, 65_536).text());
}

/** Imports a flow file. Any other becomes the flow's input, with a step to read it if none does. */
export async function receiveFile(file: File, flow: FlowDocument | undefined): Promise<void> {
  if (await isFlowFile(file)) return importFlow(file);
  if (!flow) {
    notify(`Create a flow first, then drop ${file.name} on it.`);
    return;
  }

  const fileInputs = () =>
    runInputsOf(flow.snapshot.flow, flow.catalogue).filter(({ isFile }) => isFile);
  const read = flow.catalogue.get('/table/read');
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
