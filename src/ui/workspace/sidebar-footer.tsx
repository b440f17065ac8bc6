import { CloudCheck, Monitor, Moon, Sun, SunMoon } from 'lucide-react';
import { IconButton } from '../controls/icon-button.tsx';
import { Menu } from '../controls/menu.tsx';
import { useUpdate } from '../shell/update-offer.tsx';
import { useLayout } from '../shell/view.ts';

const THEMES = [
  { theme: undefined, label: 'System', icon: Monitor },
  { theme: 'light', label: 'Light', icon: Sun },
  { theme: 'dark', label: 'Dark', icon: Moon },
] as const;

export function SidebarFooter() {
  const offlineReady = useUpdate((update) => update.offlineReady);
  const current = useLayout((layout) => layout.theme);
  const themes = THEMES.map(({ theme, ...item }) => ({
    ...item,
    current: theme === current,
    onSelect: () => useLayout.setState({ theme }),
  }));
  return (
    <div className="sidebar-footer">
      {offlineReady && (
        <>
          <CloudCheck /> Works offline
        </>
      )}
      <span className="spacer" />
      <Menu groups={[themes]}>
        <IconButton icon={SunMoon} label="Theme" />
      </Menu>
    </div>
  );
}
