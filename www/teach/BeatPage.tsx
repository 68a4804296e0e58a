import type { JSX } from "preact";
import { Statement } from "../explore/Statement.tsx";
import type { PageContext } from "../navigation/route.ts";
import { withKey } from "../problem/document.ts";
import { presetDocument } from "../problem/presets.ts";
import { lazy } from "../ui/lazy.tsx";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import { Layout } from "./common/Layout.tsx";
import { Notices } from "./common/Notices.tsx";
import { Draft, soundProblem, useSession } from "./common/problem.ts";
import { ProblemChoice } from "./common/ProblemChoice.tsx";
import { embedding, useLinkedView } from "./common/view.ts";

const Beat = lazy(async () => (await import("../beat/Beat.tsx")).Beat);

/** "Beat the optimum" on the link's problem. The drawing travels in the link, and so does whether it is revealed. */
export function BeatPage({ context }: { context: PageContext }): JSX.Element {
  const session = useSession(() => new Draft(context.route.problem ?? presetDocument("least-energy")));
  const view = useLinkedView(context, session);
  const revealed = view.value.revealed === "on";
  const problem = session.problem.value;
  // An example's later sentences say what to notice in the optimum.
  const [story] = session.description.value?.description?.split(/(?<=\.) /) ?? [];
  return (
    <Layout
      before={
        <>
          <h1>Beat the optimum</h1>
          <ProblemChoice
            session={session}
            adapt={(chosen) => {
              view.value = {};
              return chosen;
            }}
          />
          {story && <p>{story}</p>}
        </>
      }
      after={
        <>
          <p>
            Draw the control with a finger, the mouse or the keyboard, and watch what it does. When you are
            happy with its cost, show the optimum.
          </p>
          <p class="footnote">
            A target counts as hit within 2% of how far that quantity moves in the optimum, and a bound as
            kept within 0.5%. “Fix my aim” mends a near miss by the least change that meets them all, and does
            not look at the cost.
          </p>
          <ParameterSliders session={session} />
          <Statement session={session} />
          <a href={context.href({ page: "explore", problem, view: embedding(context) })}>
            Solve or edit this problem
          </a>
        </>
      }
    >
      <Notices session={session} />
      {soundProblem(session) && (
        <Beat
          key={problem.title}
          problem={session.text.value}
          revealed={revealed}
          onReveal={() => (view.value = withKey(view.peek(), "revealed", revealed ? undefined : "on"))}
          drawing={view.value.drawing}
          onDrawing={(drawing) => (view.value = withKey(view.peek(), "drawing", drawing || undefined))}
        />
      )}
    </Layout>
  );
}
