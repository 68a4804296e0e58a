import type { JSX } from "preact";
import { Tex } from "../../math/Tex.tsx";
import type { Description } from "../../problem/reader.ts";
import { Inline } from "../common/Prose.tsx";
import type { View } from "../common/view.ts";
import { goTo, POINTS, type Position } from "./position.ts";

export interface Line {
  title: string;
  tex: string;
  says: string;
}

const REFLECTION: Line = {
  title: "Reflect",
  tex: "r = 2\\tilde z - z",
  says: "Go from the iterate to its box step, and as far again.",
};

function update(relaxation: number, more = ""): Line {
  return {
    title: "Update, and repeat",
    tex: `z \\leftarrow z + ${relaxation === 1 ? "\\hat z - \\tilde z" : `${String(relaxation)}(\\hat z - \\tilde z)`}`,
    says: `Move the iterate by ${relaxation === 1 ? "" : "a multiple of "}the gap from the box step to the projection. Stop once that gap has closed. ${more}`,
  };
}

export function paperLines(relaxation: number): Line[] {
  return [
    {
      title: "Box step",
      tex: "\\tilde z = \\operatorname{prox}_{\\text{cost, box}}(z)",
      says: "Shrink the iterate $z$ towards zero, which lowers the cost, and clip it to the bounds. The result ignores the dynamics.",
    },
    REFLECTION,
    {
      title: "Project",
      tex: "\\hat z = P_{\\text{dynamics}}(r)",
      says: "Find the nearest curves that obey the dynamics and join the end points. They ignore the bounds.",
    },
    update(relaxation),
  ];
}

function defaultBoxStep({ costTerms, constraints }: Description): Line {
  const others =
    constraints.length > 0
      ? " The values of the constraints are clipped to their limits too, but are not drawn here."
      : "";
  if (costTerms.includes("fuel_cost")) {
    return {
      title: "Box step",
      tex: "\\tilde z = \\operatorname{clip}(\\operatorname{shrink}(z))",
      says: `Move each control that burns fuel towards zero, and no further. Then clip the iterate $z$ to the bounds.${others}`,
    };
  }
  return {
    title: "Box step",
    tex: "\\tilde z = \\operatorname{clip}(z)",
    says: `Clip the iterate $z$ to the bounds. A curve with no bounds is left as it is.${others}`,
  };
}

export function defaultLines(description: Description): Line[] {
  return [
    defaultBoxStep(description),
    REFLECTION,
    {
      title: "Project",
      tex: "\\hat z = \\operatorname{prox}_{\\text{cost, dynamics}}(r)",
      says: "Among the curves that obey the dynamics, weigh a low cost against staying near the reflection. Two Riccati sweeps find the best.",
    },
    update(1, "Otherwise give more weight to the times on a bound, which rescales $z - \\tilde z$."),
  ];
}

export function planeLines(relaxation: number): Line[] {
  return [
    {
      title: "Box step",
      tex: "\\tilde z = \\operatorname{clip}(\\gamma z)",
      says: "Shrink the iterate $z$ towards the origin, which lowers the cost, and clip it into the box.",
    },
    REFLECTION,
    { title: "Project", tex: "\\hat z = P_{\\text{line}}(r)", says: "Go to the nearest point of the line." },
    update(relaxation),
  ];
}

interface Props {
  lines: Line[];
  position: Position;
  /** The lines can be pressed when this is given. */
  view?: View | undefined;
}

/** The algorithm, with the present stage lit and explained. */
export function AlgorithmText({ lines, position, view }: Props): JSX.Element {
  return (
    <div class="algorithm">
      <ol aria-label="The algorithm">
        {lines.map(({ title, tex }, stage) => (
          <li key={title} style={{ "--ink": `var(--series-${String((POINTS[stage + 1]?.ink ?? 0) + 1)})` }}>
            <button
              type="button"
              aria-current={stage === position.stage ? "step" : undefined}
              disabled={!view}
              onClick={() => {
                if (view) goTo(view, { ...position, stage });
              }}
            >
              <strong>
                {stage + 1}. {title}
              </strong>{" "}
              <Tex tex={tex} />
            </button>
          </li>
        ))}
      </ol>
      <p aria-live="polite">
        <span key={position.stage}>
          <Inline text={lines[position.stage]?.says ?? ""} />
        </span>
      </p>
    </div>
  );
}
