import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { IconButton } from "../ui/Icon.tsx";
import type { Session } from "../workbench/session.ts";

/** Undo and redo, with their keys. They apply in text fields too, since what is typed there is the problem. */
export function UndoButtons({ session: { history } }: { session: Session }): JSX.Element {
  useLayoutEffect(() => {
    function onKey(event: KeyboardEvent): void {
      const key = event.key.toLowerCase();
      const applies = (event.ctrlKey || event.metaKey) && !event.altKey && (key === "z" || key === "y");
      if (!applies || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      if (key === "y" || event.shiftKey) history.redo();
      else history.undo();
    }
    const endGesture = (): void => {
      history.endGesture();
    };
    addEventListener("keydown", onKey);
    addEventListener("focusout", endGesture);
    return () => {
      removeEventListener("keydown", onKey);
      removeEventListener("focusout", endGesture);
    };
  }, [history]);

  return (
    <>
      <IconButton
        icon="undo"
        label="Undo"
        disabled={!history.canUndo.value}
        onClick={() => {
          history.undo();
        }}
      />
      <IconButton
        icon="redo"
        label="Redo"
        disabled={!history.canRedo.value}
        onClick={() => {
          history.redo();
        }}
      />
    </>
  );
}
