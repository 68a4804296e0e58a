import type { ComponentChildren, JSX } from "preact";

interface Props {
  headline: string;
  message?: string;
  /** Appears only after a moment, so that a quick load does not flash. */
  waiting?: boolean;
  children?: ComponentChildren;
}

/** A whole page that says one thing. */
export function MessagePage({ headline, message, waiting = false, children }: Props): JSX.Element {
  return (
    <main id="main" class={waiting ? "message-page waiting" : "message-page"} tabIndex={-1}>
      <div role="status">
        <h1>{headline}</h1>
        {message && <p>{message}</p>}
      </div>
      {children}
    </main>
  );
}
