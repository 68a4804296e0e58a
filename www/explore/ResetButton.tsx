import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon.tsx";
import type { Workspace } from "../workspace/workspace.ts";

/** The address follows every edit, so reloading cannot do this. */
export function ResetButton({ workspace: { session, original } }: { workspace: Workspace }): JSX.Element {
  const isUnchanged = useComputed(() => session.text.value === JSON.stringify(original.value)).value;
  return (
    <IconButton
      icon="reset"
      label="Start again"
      disabled={isUnchanged}
      onClick={() => {
        session.edit(original.value);
      }}
    />
  );
}
