import type { ReactNode } from 'react';

/** The inside of a sheet that asks before something is deleted. */
export function Confirmation({
  children,
  onConfirm,
}: {
  children: ReactNode;
  onConfirm: () => void;
}) {
  return (
    <>
      <p>{children}</p>
      <div className="row buttons">
        <button className="button primary" onClick={onConfirm}>
          Delete for good
        </button>
      </div>
    </>
  );
}
