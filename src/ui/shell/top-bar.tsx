import { Download, PanelLeft, PanelRight, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FlowDocument } from '../../workspace/flow-document.ts';
import { IconButton } from '../controls/icon-button.tsx';
import { Avatars } from '../people/avatars.tsx';
import { Share } from '../people/share.tsx';
import { exportFlow } from '../workspace/flows.ts';
import { chooseFileToImport } from '../workspace/import-input.tsx';
import { SaveStatus } from './save-status.tsx';
import { togglePanel, useLayout } from './view.ts';

interface Props {
  flow?: FlowDocument;
  title?: ReactNode;
  children?: ReactNode;
}

export function TopBar({ flow, title, children }: Props) {
  const { sidebar, inspector } = useLayout();
  return (
    <header className="top-bar">
      <IconButton
        icon={PanelLeft}
        label="Sidebar"
        aria-expanded={sidebar}
        onClick={() => togglePanel('sidebar')}
      />
      {title}
      <SaveStatus />
      <span className="spacer" />
      <Avatars />
      {/* The file input itself is the control that keyboards and screen readers reach. */}
      <span className="button quiet import-face" aria-hidden onClick={chooseFileToImport}>
        <Upload /> <span className="wide-only">Import</span>
      </span>
      {flow && (
        <button className="button quiet" aria-label="Export" onClick={() => void exportFlow(flow)}>
          <Download /> <span className="wide-only">Export</span>
        </button>
      )}
      <Share flowKey={flow?.key} />
      {children}
      {flow && (
        <IconButton
          icon={PanelRight}
          label="Inspector"
          aria-expanded={inspector}
          onClick={() => togglePanel('inspector')}
        />
      )}
    </header>
  );
}
