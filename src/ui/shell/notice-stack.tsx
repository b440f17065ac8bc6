import { CircleAlert, Info, X } from 'lucide-react';
import { IconButton } from '../controls/icon-button.tsx';
import { dismiss, useNotices, type Notice } from './notices.ts';
import { UpdateOffer } from './update-offer.tsx';

export function NoticeStack() {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" aria-live="polite">
      <UpdateOffer />
      {notices.map((notice) => (
        <NoticeCard key={notice.topic} notice={notice} onClose={() => dismiss(notice)} />
      ))}
    </div>
  );
}

const MOST_DETAILS = 20;

function NoticeCard({ notice, onClose }: { notice: Notice; onClose: () => void }) {
  const { text, tone, details = [], action } = notice;
  return (
    <div className="notice" data-tone={tone} role={tone && 'alert'}>
      {tone ? <CircleAlert /> : <Info />}
      <div className="notice-body">
        <p>{text}</p>
        {details.length > 0 && (
          <ul tabIndex={0}>
            {details.slice(0, MOST_DETAILS).map((line, at) => (
              <li key={at}>{line}</li>
            ))}
            {details.length > MOST_DETAILS && <li>and {details.length - MOST_DETAILS} more</li>}
          </ul>
        )}
      </div>
      {action && (
        <button
          className="button"
          onClick={() => {
            onClose();
            action.perform();
          }}
        >
          {action.label}
        </button>
      )}
      <IconButton icon={X} label="Close" onClick={onClose} />
    </div>
  );
}
