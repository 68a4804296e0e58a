import type { JSX } from "preact";
import type { PageContext } from "../../navigation/route.ts";
import { Segmented } from "../../ui/Segmented.tsx";
import { Layout } from "../common/Layout.tsx";
import { Prose } from "../common/Prose.tsx";
import { useLinkedView, type View } from "../common/view.ts";
import { startIn, type Start } from "./cases.ts";
import { ConjectureTable } from "./ConjectureTable.tsx";
import { CaseFigure, MultiplierFigure } from "./Figures.tsx";
import { StartChoice } from "./StartChoice.tsx";
import { Tables } from "./Tables.tsx";

interface Part {
  key: string;
  tab: string;
  title: string;
  about: string;
  /** Where our results differ from the print. */
  differences: string | Record<Start, string>;
  /** Whether it has the two masses, whose start is in doubt. */
  hasMasses?: true;
  show: (view: View, start: Start) => JSX.Element;
}

const SMEARED =
  "The paper’s method smears that mass into a bump. The height grows with the iterations and means little; the area is what counts. Put the automatic method in front to see the mass.";

const IN_EVERY_TABLE = `**The oscillator’s** errors in the controls match the print. Our error in its cost is larger, because we sum the cost as Euler’s method does; the trapezoid rule gives the printed figure.

**In case 1** no state has a bound, so our closed form gives multipliers of exactly zero.`;

const PARTS: [Part, ...Part[]] = [
  {
    key: "figure-1",
    tab: "Fig. 1",
    title: "Figure 1: the oscillator with a floor",
    about:
      "Problem PHO, case 2, on 1,000 intervals with $\\gamma = 0.95$. The position rests on its bound for a stretch, and only then is its multiplier positive.",
    differences:
      "As in the paper, the method stops at its cap without meeting its tolerance. The automatic method also finds a small point mass in the multiplier, which the paper’s method smears out.",
    show: (view, start) => <CaseFigure key="oscillator" id="oscillator-2" view={view} start={start} />,
  },
  {
    key: "figure-2",
    tab: "Fig. 2",
    title: "Figure 2: two masses with a floor",
    about: "Problem PSM, case 2, on 1,000 intervals with $\\gamma = 0.95$.",
    differences: {
      inferred: `The paper marks a stretch of time on the bound, with a multiplier about 16 high. We get the same height. But the optimum touches the bound at one instant, with a point mass of 1.58, and the costate jumps there.

${SMEARED}`,
      printed: `The paper marks a stretch of time on the bound, with a multiplier about 16 high. From the printed start it is about 53 high. The optimum touches the bound at one instant, with a point mass of 6.71, and the costate jumps there.

${SMEARED}`,
    },
    hasMasses: true,
    show: (view, start) => (
      <CaseFigure key={`spring-mass ${start}`} id="spring-mass-2" view={view} start={start} />
    ),
  },
  {
    key: "figure-3",
    tab: "Fig. 3",
    title: "Figure 3: the oscillator’s multipliers",
    about:
      "The paper finds the multipliers by differentiating the costate numerically. They can also be read off in closed form, as what the box step clips. The velocity has no bound, so its multiplier should be zero.",
    differences:
      "The paper compares with Ipopt, which does not run here. The automatic method stands in its place.",
    show: () => <MultiplierFigure />,
  },
  {
    key: "tables",
    tab: "Tables",
    title: "The tables of errors",
    about: `PHO is the oscillator and PSM the two masses; case 2 adds the bound on a state. Errors are measured against the automatic method on 50,000 intervals, or 200,000 for the finest grid. The costate’s error leaves out two steps on each side of a jump. The automatic method’s smallest errors are close to the reference’s own, so read them as orders of magnitude.`,
    differences: {
      inferred: `${IN_EVERY_TABLE}

**For the two masses** the errors in the controls match the print, and so do those in the states of PSM 1. Those in the costates and the cost come near it.

**Unexplained:** in PSM 2 the printed error in the states stays near 0.37 on every grid, while ours is far smaller. That figure equals the peak of $x_1$ itself.`,
      printed: `${IN_EVERY_TABLE}

**For the two masses**, from the printed start, our errors in the controls are 2 to 6 times the printed ones. Those in the states, costates and cost differ too.`,
    },
    hasMasses: true,
    show: (view, start) => <Tables view={view} start={start} />,
  },
  {
    key: "conjecture",
    tab: "Conjecture",
    title: "The conjecture on the costate",
    about: `The paper conjectures that the costate is a multiple of the projection’s, $\\lambda = \\alpha\\lambda^{DR}$. It finds the factor at a junction time, where a control reaches or leaves a bound:
$$\\alpha = -\\frac{r_j u_j}{b_j^{\\mathsf T}\\lambda^{DR}}.$$`,
    differences: `The conjecture is true, and needs no junction. At a fixed point the projection’s equations are those of the maximum principle times $\\beta = 1/\\gamma - 1$, so
$$\\alpha = \\frac{\\gamma}{1 - \\gamma}.$$
We report that. The small differences come from placing a junction between nodes and, in case 2, from stopping at the cap.`,
    hasMasses: true,
    show: (_, start) => <ConjectureTable start={start} />,
  },
];

export function PaperPage({ context }: { context: PageContext }): JSX.Element {
  const view = useLinkedView(context);
  const part = PARTS.find(({ key }) => key === view.value.part) ?? PARTS[0];
  const start = startIn(view.value);
  return (
    <Layout
      before={
        <>
          <Segmented
            label="Part of the paper"
            choices={PARTS.map(({ key, tab }) => [key, tab] as const)}
            value={part.key}
            onChange={(key) => {
              view.value = { part: key, ...(start === "printed" && { start }) };
            }}
          />
          <h1>Rerun the paper</h1>
          <p class="footnote">
            Burachik, Caldwell and Kaya,{" "}
            <a href="https://arxiv.org/abs/2401.07436">
              Douglas–Rachford Algorithm for Control- and State-constrained Optimal Control Problems
            </a>
            . All that is not marked as printed is computed here and now.
          </p>
          <h2>{part.title}</h2>
          <Prose text={part.about} />
          {part.hasMasses && <StartChoice view={view} />}
        </>
      }
      after={
        <section class="card teach-text">
          <h3 class="eyebrow">Where we differ from the print</h3>
          <Prose text={typeof part.differences === "string" ? part.differences : part.differences[start]} />
        </section>
      }
    >
      {part.show(view, start)}
    </Layout>
  );
}
