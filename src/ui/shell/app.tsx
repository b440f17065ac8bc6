import { TriangleAlert } from 'lucide-react';
import { useLayoutEffect } from 'react';
import { Empty } from '../controls/empty.tsx';
import { ImportInput } from '../workspace/import-input.tsx';
import { Boundary } from './boundary.tsx';
import { SessionContext } from './context.ts';
import { usePlace } from './navigation.ts';
import { NoticeStack } from './notice-stack.tsx';
import { useLayout } from './view.ts';
import { Workbench } from './workbench.tsx';

export function App() {
  const { session, obstacle } = usePlace();
  const theme = useLayout((layout) => layout.theme);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme ?? 'system';
  }, [theme]);

  return (
    <>
      <ImportInput />
      <Boundary>
        {obstacle !== undefined ? (
          <Empty icon={TriangleAlert} title="Millrace cannot open" text={obstacle} />
        ) : (
          session && (
            <SessionContext key={session.id} value={session}>
              <Workbench />
            </SessionContext>
          )
        )}
      </Boundary>
      <NoticeStack />
    </>
  );
}
