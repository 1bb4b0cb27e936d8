import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  title: string;
  /** The words on its main button. */
  action: string;
  isBusy?: boolean;
  onSubmit: () => void;
  /** Without it, the dialog can't be dismissed. */
  onClose?: () => void;
  children: ComponentChildren;
}

/** A modal form. It is open for as long as it is drawn. */
export function Dialog({ title, action, isBusy, onSubmit, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const shown = dialog.current;
    shown?.showModal();
    return () => shown?.close();
  }, []);
  const instead = (act?: () => void) => (event: Event) => {
    event.preventDefault();
    act?.();
  };
  return (
    <dialog ref={dialog} aria-labelledby={heading} onCancel={instead(onClose)}>
      <form onSubmit={instead(onSubmit)}>
        <h2 id={heading}>{title}</h2>
        {children}
        <div class="row buttons">
          <button type="submit" class="main" disabled={isBusy}>
            {action}
          </button>
          {onClose && (
            <button type="button" onClick={onClose}>
              Cancel
            </button>
          )}
        </div>
      </form>
    </dialog>
  );
}
