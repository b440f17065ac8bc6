import { create } from 'zustand';
import { download } from '../../browser/download.ts';
import type { Session } from '../../browser/session.ts';
import { FLOW_FORMAT, type Flow } from '../../flow/definition.ts';
import { formatProblem, InvalidFlowError, type Problem } from '../../flow/problems.ts';
import { defaultsOf } from '../../flow/secret-needs.ts';
import { missingFlows } from '../../flow/sub-flows.ts';
import { catalogue } from '../../steps/catalogue.ts';
import { exportedFlow, flowNames, freeFlowName } from '../../workspace/calls.ts';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { currentSession, goTo } from '../shell/navigation.ts';
import { dismiss, notify } from '../shell/notices.ts';

const IMPORT = 'import';

/** While one is under way, the flow on the screen is about to give way to another. */
export const useImports = create(() => ({ underWay: 0 }));

export function openNewFlow({ id, workspace }: Session, flow: Flow): void {
  goTo(id, workspace.addFlow(flow));
}

export function createFlow(session: Session): void {
  openNewFlow(session, {
    millrace: FLOW_FORMAT,
    name: freeFlowName(session.workspace, 'Untitled flow'),
    steps: [],
  });
}

/** Opens a flow file as a new flow. A file with any problem changes nothing, unless the user insists. */
export async function importFlow(file: File): Promise<void> {
  useImports.setState(({ underWay }) => ({ underWay: underWay + 1 }));
  try {
    await readAndOpen(file);
    await currentSession();
  } finally {
    useImports.setState(({ underWay }) => ({ underWay: underWay - 1 }));
  }
}

async function readAndOpen(file: File): Promise<void> {
  const [{ readFlowFile, MAX_FLOW_BYTES }, { laidOut }, { holdBack }, session] = await Promise.all([
    import('../../flow/file.ts'),
    import('../../workspace/layout.ts'),
    import('../secrets/held.ts'),
    currentSession(),
  ]);
  if (session?.workspace.outline.state !== 'ready') {
    notify(`${file.name} was not imported, because no workspace is open.`, { tone: 'error' });
    return;
  }
  const refuse = (problems: Problem[], insist?: () => unknown) =>
    notify(`${file.name} was not imported.`, {
      topic: IMPORT,
      tone: 'error',
      details: problems.map(formatProblem),
      action: insist && { label: 'Open to mend', perform: insist },
    });

  try {
    const bytes = new Uint8Array(await file.slice(0, MAX_FLOW_BYTES + 1).arrayBuffer());
    const { flow, problems, cautions } = readFlowFile(bytes, catalogue, () =>
      flowNames(session.workspace),
    );
    const name = flow.name ?? file.name.replace(/\.\w+$/, '');
    const open = async () =>
      openNewFlow(session, laidOut(await holdBack({ ...flow, name }, defaultsOf(flow)), catalogue));
    dismiss(IMPORT);
    if (problems.length > 0) refuse(problems, open);
    else await open();
    if (cautions && problems.length === 0) {
      const text = `${file.name} was imported, but may not say what you meant.`;
      notify(text, { topic: IMPORT, tone: 'error', details: cautions });
    }
  } catch (error) {
    if (!(error instanceof InvalidFlowError)) throw error;
    refuse(error.problems);
  }
}

/** A credential that is written into the flow goes into the file only if the user asks twice. */
export async function exportFlow(document: FlowDocument, { asItIs = false } = {}): Promise<void> {
  const [{ writeFlowFile }, { withoutCredentials }] = await Promise.all([
    import('../../flow/file.ts'),
    import('../../flow/credential-edits.ts'),
  ]);
  const whole = exportedFlow(document);
  const { flow, names } = asItIs
    ? { flow: whole, names: [] }
    : withoutCredentials(whole, catalogue);
  const slug =
    flow.name
      ?.toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? 'flow';
  await download(`${slug}.yaml`, [writeFlowFile(flow)]);
  if (names.length > 0) {
    notify(
      `Keys and passwords were left out of the file. It names secrets in their place: ${names.join(', ')}.`,
      {
        action: {
          label: 'Export with them',
          perform: () => exportFlow(document, { asItIs: true }),
        },
      },
    );
  }
  const [missing] = missingFlows(flow, catalogue);
  if (missing !== undefined)
    notify(`The file lacks "${missing}", a flow that it calls, and will not run without it.`);
}
