import { Plus, RefreshCw, Users, Workflow } from 'lucide-react';
import { Suspense, useEffect } from 'react';
import { Empty } from '../controls/empty.tsx';
import { usePerson } from '../people/person.ts';
import { useNeedCount } from '../runs/activity.ts';
import { createFlow } from '../workspace/flows.ts';
import { Sidebar } from '../workspace/sidebar.tsx';
import { FlowContext, useOutline, useSession, useSessionStatus } from './context.ts';
import { Editor } from './editor.tsx';
import { FileDrop } from './file-drop.tsx';
import { addressOfPage, settleOn, usePlace } from './navigation.ts';
import { PAGES } from './pages.tsx';
import { TopBar } from './top-bar.tsx';
import { useLayout } from './view.ts';

export function Workbench() {
  const session = useSession();
  const { state, flows } = useOutline();
  const wanted = usePlace((place) => place.flowKey);
  const page = usePlace((place) => PAGES.find(({ name }) => name === place.page));
  const showSidebar = useLayout((layout) => layout.sidebar);
  const user = usePerson();
  useEffect(() => session.presence.set({ user }), [session, user]);

  const readable = state === 'ready' && !page ? flows : [];
  // A flow that someone trashes stays open for those who are in it.
  const entry =
    readable.find(({ key }) => key === wanted) ?? readable.find(({ trashed }) => !trashed);
  const flow = entry && session.workspace.flow(entry.key);
  const needs = useNeedCount();
  useEffect(() => {
    const title = page?.title ?? entry?.label;
    document.title = `${needs ? `(${needs}) ` : ''}${title === undefined ? '' : `${title} · `}Millrace`;
  }, [entry, page, needs]);
  useEffect(() => {
    if (entry && !wanted) settleOn(session.id, entry.key);
  }, [session, entry, wanted]);

  return (
    <div className="workbench">
      {showSidebar && <Sidebar open={flow?.key} />}
      <main className="main">
        {flow ? (
          <FlowContext key={flow.key} value={flow}>
            <Editor isTrashed={entry.trashed} />
          </FlowContext>
        ) : (
          <>
            <TopBar title={page && <h1 className="page-name">{page.title}</h1>} />
            {page ? (
              <Suspense>
                <page.Content />
              </Suspense>
            ) : (
              <NoFlow />
            )}
          </>
        )}
      </main>
      <FileDrop flow={flow} />
    </div>
  );
}

function NoFlow() {
  const session = useSession();
  const { state } = useOutline();
  const { link } = useSessionStatus();

  if (state === 'newer') {
    const text =
      'It was made with a newer Millrace. Nothing in it is changed here. Update to open it.';
    return <Empty icon={RefreshCw} title="This workspace needs a newer version" text={text} />;
  }
  if (state === 'empty') {
    const text = link?.peers
      ? 'Connected. The workspace is on its way.'
      : link?.signalling
        ? 'No server holds this workspace, so someone who has it must have it open, on a network that reaches yours.'
        : 'The server that introduces people is not answering. Millrace keeps trying.';
    return <Empty icon={Users} title="Waiting for a teammate" text={text} />;
  }
  return (
    <Empty icon={Workflow} title="No flows yet" text="Start one, or import a flow file.">
      <button className="button primary" onClick={() => createFlow(session)}>
        <Plus /> Create a flow
      </button>
      <a href={addressOfPage(session.id, 'templates')}>Begin with a template</a>
    </Empty>
  );
}
