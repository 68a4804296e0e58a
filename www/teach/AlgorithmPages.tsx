/** The three pages on the algorithm: its iterations, its geometry and its parameter. */

import { checkProblem } from "#wasm";
import type { ComponentChildren, JSX } from "preact";
import { equationsOf, withSetting, type ProblemDocument } from "../problem/document.ts";
import { presetDocument } from "../problem/presets.ts";
import type { Page, PageContext } from "../navigation/route.ts";
import { useJob } from "../solver/work.ts";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import type { Session } from "../workbench/session.ts";
import { SolverSettings } from "../workbench/SolverSettings.tsx";
import { Layout } from "./common/Layout.tsx";
import { Draft, textWith, useSession } from "./common/problem.ts";
import { ProblemChoice } from "./common/ProblemChoice.tsx";
import { Prose } from "./common/Prose.tsx";
import { embedding, useLinkedView } from "./common/view.ts";
import { GammaStudy } from "./gamma/GammaStudy.tsx";
import { Geometry, GeometrySliders } from "./geometry/Geometry.tsx";
import { Watch } from "./watch/Watch.tsx";

interface Props {
  context: PageContext;
}

const TABS: [Page, string][] = [
  ["algorithm", "Iterations"],
  ["geometry", "Geometry"],
  ["gamma-study", "Study of γ"],
];

const byPaper = (problem: ProblemDocument): ProblemDocument => withSetting(problem, "method", "paper");
const suitsPaper = (problem: ProblemDocument): boolean =>
  checkProblem(JSON.stringify(problem)).description?.paperRefusal === null;

export function WatchPage({ context }: Props): JSX.Element {
  const session = useSession(
    () => new Draft(context.route.problem ?? byPaper(presetDocument("spring-mass-1"))),
  );
  const view = useLinkedView(context, session);
  const isPaper = session.problem.value.solver?.method === "paper";
  return (
    <Layout
      before={
        <Heading context={context} problem={session.problem.value} title="Watch the algorithm">
          <p>
            Douglas–Rachford takes turns between two easy problems: keeping the bounds, and obeying the
            dynamics. It ends when their answers agree.
          </p>
          <ProblemChoice
            session={session}
            adapt={(problem) => (isPaper && suitsPaper(problem) ? byPaper(problem) : problem)}
          />
          <SolverSettings session={session} names={["method", "gamma"]} />
        </Heading>
      }
      after={
        <>
          <SolverSettings
            session={session}
            names={["relaxation", "intervals", "tolerance", "max_iterations"]}
          />
          {!isPaper && (
            <p class="footnote">
              This is the automatic method’s iteration from a cold start on one grid, of 1,000 intervals
              unless you set N. A full solve starts from coarser grids and may finish with barrier steps, so
              its count differs.
            </p>
          )}
          <ParameterSliders session={session} />
          <SolveLink context={context} session={session} />
        </>
      }
    >
      <Watch session={session} view={view} />
      {session.description.value?.freeTime && <FixFinalTime session={session} />}
    </Layout>
  );
}

/** A way on from a free final time, which has no one run to watch. */
function FixFinalTime({ session }: { session: Session }): JSX.Element | null {
  const problem = session.problem.value;
  const { output, busy } = useJob(
    "solve",
    equationsOf(problem) === undefined ? textWith(problem) : undefined,
  );
  if (busy || output?.status !== "solved") return null;
  // At the least time itself, a uniform grid has no feasible control.
  const [start = 0, end = 0] = [output.t[0], output.t.at(-1)];
  const tf = Number((end + 0.05 * (end - start)).toPrecision(3));
  return (
    <p>
      <button
        type="button"
        class="button primary"
        onClick={() => {
          session.edit({ ...problem, tf });
        }}
      >
        Watch it with the final time fixed at {tf}
      </button>
    </p>
  );
}

export function GeometryPage({ context }: Props): JSX.Element {
  const view = useLinkedView(context);
  return (
    <Layout
      before={
        <Heading context={context} problem={context.route.problem} title="A line and a box">
          <p>
            The same steps on a problem with two unknowns: find the point nearest the origin that is both on
            the line and in the box. The line stands for the dynamics, the box for the bounds, and the
            distance from the origin for the cost.
          </p>
          <p>Drag the start. Move the line off the box, press Play, and see the iterate drift.</p>
        </Heading>
      }
      after={<GeometrySliders view={view} />}
    >
      <Geometry view={view} />
    </Layout>
  );
}

const READING_THE_STUDY = `The error is measured against the automatic method’s solution. Where the iteration converges, what is left is the error of Euler’s method, which $\\gamma$ does not change. A dip below that level is luck: an unfinished run can cancel part of it.

Peaceman–Rachford moves the iterate twice as far in each step, and can swing for ever where a bound is active. The automatic method has no $\\gamma$; it runs here from a cold start on the same grid, and its residual is relative to the size of each variable.`;

export function GammaPage({ context }: Props): JSX.Element {
  const session = useSession(
    () => new Draft(byPaper(context.route.problem ?? presetDocument("oscillator-1"))),
  );
  useLinkedView(context, session);
  return (
    <Layout
      before={
        <Heading context={context} problem={session.problem.value} title="The study of γ">
          <p>
            The paper’s method has one parameter. It sets the pace and not the answer. Click on either of the
            upper plots to use a value.
          </p>
          <ProblemChoice session={session} adapt={byPaper} offers={suitsPaper} />
          <SolverSettings session={session} names={["gamma", "intervals", "tolerance", "max_iterations"]} />
        </Heading>
      }
      after={
        <>
          <div class="footnote">
            <Prose text={READING_THE_STUDY} />
          </div>
          <SolveLink context={context} session={session} />
        </>
      }
    >
      <GammaStudy session={session} />
    </Layout>
  );
}

interface HeadingProps extends Props {
  problem: ProblemDocument | undefined;
  title: string;
  children: ComponentChildren;
}

function Heading({ context, problem, title, children }: HeadingProps): JSX.Element {
  return (
    <>
      <nav class="segmented" aria-label="Views of the algorithm">
        {TABS.map(([page, name]) => (
          <a
            key={page}
            href={context.href({ page, problem, view: embedding(context) })}
            aria-current={page === context.route.page ? "page" : undefined}
          >
            {name}
          </a>
        ))}
      </nav>
      <h1>{title}</h1>
      {children}
    </>
  );
}

function SolveLink({ context, session }: Props & { session: Session }): JSX.Element {
  const href = context.href({ page: "explore", problem: session.problem.value, view: embedding(context) });
  return <a href={href}>Solve or edit this problem</a>;
}
