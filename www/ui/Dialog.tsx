import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./Icon.tsx";
import "./dialog.css";

interface Props {
  title: string;
  kind: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
  onClose: () => void;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, kind, actions, children, onClose }: Props): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    // Closing, unlike removing, hands the focus back.
    return () => element?.close();
  }, []);

  return (
    <dialog
      ref={dialog}
      class={`dialog ${kind}`}
      aria-label={title}
      onClose={onClose}
      onMouseDown={(event) => {
        if (event.target === event.currentTarget) onClose();
      }}
    >
      <div class="dialog-head">
        <h2>{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
        {actions && <div class="dialog-actions">{actions}</div>}
      </div>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
