import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isHolding } from "../ui/hand.ts";
import { Icon } from "../ui/Icon.tsx";
import { MathName } from "../ui/MathName.tsx";
import { outcomeOf, type Outcome } from "./outcome.ts";
import type { Session } from "./session.ts";

interface Extras {
  besideFinalTime?: ComponentChildren;
  children?: ComponentChildren;
}

/** How a session's solve is going, or how it ended. */
export function StatusBar({
  session,
  besideFinalTime,
  isBesideQuestion = false,
  children,
}: Extras & { session: Session; isBesideQuestion?: boolean }): JSX.Element {
  const { kind } = session.activity.value;
  const running = kind === "solving";
  const outcome = outcomeOf(session);
  // A green tick would read as the mark for the reply.
  const plain: Partial<Outcome> =
    isBesideQuestion && outcome.icon === "check"
      ? {
          tone: outcome.tone === "good" ? "neutral" : outcome.tone,
          icon: "valley",
          headline: "Optimum shown",
        }
      : {};
  return (
    <StatusLine
      outcome={{ ...outcome, ...plain }}
      running={running}
      busy={running || kind === "following"}
      besideFinalTime={besideFinalTime}
    >
      {(running || kind === "cancelled" || kind === "failed") && (
        <button
          type="button"
          class="button small"
          onClick={() => {
            if (running) session.cancel();
            else session.solve();
          }}
        >
          {running ? "Cancel" : "Solve again"}
        </button>
      )}
      {children}
    </StatusLine>
  );
}

interface LineProps extends Extras {
  outcome: Outcome;
  /** Whether the outcome's detail is the progress of long work. */
  running: boolean;
  busy: boolean;
}

/** The page's one `role="status"`. Only a long reason makes it taller, and not during a drag. */
export function StatusLine({ outcome, running, busy, besideFinalTime, children }: LineProps): JSX.Element {
  const { tone, icon, headline, cost, finalTime, message, detail, isReason } = outcome;
  const bar = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () =>
      isHolding.subscribe((holding) => {
        const element = bar.current;
        if (element)
          element.style.height = holding ? `${String(element.getBoundingClientRect().height)}px` : "";
      }),
    [],
  );
  return (
    <div class={`status-bar ${tone}${isReason ? " reasoned" : ""}`} ref={bar}>
      <span class="status-badge">
        <Icon name={icon} />
      </span>
      <div class="status" role="status" aria-busy={busy}>
        <p class="status-outcome">
          <strong>{headline}</strong>{" "}
          {cost && (
            <span class="status-cost">
              <span class="muted">cost</span> {cost}{" "}
            </span>
          )}
          {finalTime && (
            <span class="status-cost">
              <span class="muted" title="The final time">
                <MathName name="t_f" />
              </span>{" "}
              {finalTime}{" "}
            </span>
          )}
          {finalTime && besideFinalTime}
        </p>
        <p class="status-message" title={message}>
          {message}
        </p>
      </div>
      <p class={running ? "status-detail progress" : "status-detail"}>{detail}</p>
      <div class="status-actions">{children}</div>
    </div>
  );
}
