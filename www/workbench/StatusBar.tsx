import type { ComponentChildren, JSX } from "preact";
import { Icon } from "../ui/Icon.tsx";
import { MathName } from "../ui/MathName.tsx";
import { outcomeOf } from "./outcome.ts";
import type { Session } from "./session.ts";

/** The page's one `role="status"`. Its height is fixed, so that the plots under it hold still during a drag. */
export function StatusBar({
  session,
  besideFinalTime,
  children,
}: {
  session: Session;
  besideFinalTime?: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  const { tone, icon, headline, cost, finalTime, message, detail } = outcomeOf(session);
  const { kind } = session.activity.value;
  const running = kind === "solving";
  return (
    <div class={`status-bar ${tone}`}>
      <span class="status-badge">
        <Icon name={icon} />
      </span>
      <div class="status" role="status" aria-busy={running || kind === "following"}>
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
      <div class="status-actions">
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
      </div>
    </div>
  );
}
