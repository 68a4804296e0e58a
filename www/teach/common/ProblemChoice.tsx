import { listPresets } from "#wasm";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { ProblemDocument } from "../../problem/document.ts";
import { presetDocument } from "../../problem/presets.ts";
import type { Session } from "../../workbench/session.ts";

interface Props {
  session: Session;
  /** Gives a preset what the page wants, such as a method. */
  adapt?: (problem: ProblemDocument) => ProblemDocument;
  /** Which presets the page can take. All of them when left out. */
  offers?: (problem: ProblemDocument) => boolean;
}

export function ProblemChoice({ session, adapt = (problem) => problem, offers }: Props): JSX.Element {
  const presets = useMemo(() => listPresets().filter(({ id }) => offers?.(presetDocument(id)) ?? true), []);
  const { title } = session.problem.value;
  const chosen = presets.find((preset) => preset.title === title)?.id ?? "";
  return (
    <label class="choice">
      Problem
      <select
        value={chosen}
        onChange={(event) => {
          session.edit(adapt(presetDocument(event.currentTarget.value)));
        }}
      >
        {chosen === "" && <option value="">{typeof title === "string" ? title : "Your problem"}</option>}
        {presets.map(({ id, title }) => (
          <option key={id} value={id}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}
