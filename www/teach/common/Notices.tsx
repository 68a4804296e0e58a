import type { JSX } from "preact";
import type { Session } from "../../workbench/session.ts";

/** What keeps a view from being drawn: mistakes in its problem, or else the error of its work. */
export function Notices({
  session,
  error,
}: {
  session?: Session;
  error?: string | null | undefined;
}): JSX.Element {
  const mistakes = session?.mistakes.value.map(({ text }) => text) ?? [];
  return (
    <>
      {(mistakes.length === 0 && error ? [error] : mistakes).map((text) => (
        <p key={text} class="notice bad" role="alert">
          {text}
        </p>
      ))}
    </>
  );
}
