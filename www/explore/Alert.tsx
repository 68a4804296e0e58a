import type { JSX } from "preact";
import { IconButton } from "../ui/Icon.tsx";
import type { Workspace } from "../workspace/workspace.ts";

/** What went wrong beside the problem itself, such as a file that did not open. */
export function Alert({
  workspace: { alert, session, editor },
}: {
  workspace: Workspace;
}): JSX.Element | null {
  if (!alert.value) return null;
  const { message, source } = alert.value;
  const dismiss = (): void => {
    alert.value = undefined;
  };
  return (
    <div class="alert notice warn">
      <p role="alert">{message}</p>
      {source !== undefined && (
        <button
          type="button"
          class="button small"
          onClick={() => {
            session.history.endGesture();
            session.editSource(source);
            editor.value = "json";
            dismiss();
          }}
        >
          Mend it here
        </button>
      )}
      <IconButton icon="close" label="Dismiss" onClick={dismiss} />
    </div>
  );
}
