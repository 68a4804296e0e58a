import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

/** Takes a file dropped anywhere on the window. */
export function DropZone({ onFile }: { onFile: (file: File) => void }): JSX.Element {
  const hovering = useSignal(false);

  useLayoutEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      hovering.value = event.type === "dragover";
      const file = event.dataTransfer.files[0];
      if (event.type === "drop" && file) onFile(file);
    }
    const types = ["dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, follow);
    return () => {
      for (const type of types) removeEventListener(type, follow);
    };
  }, [hovering, onFile]);

  return (
    <div class="drop-zone" hidden={!hovering.value}>
      Drop a problem file to open it
    </div>
  );
}
