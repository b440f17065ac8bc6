import { Dialog } from 'radix-ui';
import { createRoot } from 'react-dom/client';
import { SecretForm, type SecretQuestion } from './secret-form.tsx';

/** Opens the form for a secret. Resolves to its name once it is stored, or to nothing on Cancel. */
export function askForSecret(question: SecretQuestion): Promise<string | undefined> {
  const opener = document.activeElement;
  const root = createRoot(document.createElement('div'));
  return new Promise((resolve) => {
    const close = (name?: string) => {
      root.unmount();
      if (opener instanceof HTMLElement) opener.focus();
      resolve(name);
    };
    root.render(
      <Dialog.Root open onOpenChange={() => close()}>
        <Dialog.Portal>
          <Dialog.Overlay className="secret-overlay" />
          <Dialog.Content
            className="popover sheet secret-dialog"
            onInteractOutside={(event) => event.preventDefault()}
          >
            <Dialog.Title>{question.title}</Dialog.Title>
            <Dialog.Description className="hint">
              {question.reason} It stays on this device. Flows hold only its name.
            </Dialog.Description>
            <SecretForm {...question} onDone={close} />
          </Dialog.Content>
        </Dialog.Portal>
      </Dialog.Root>,
    );
  });
}
