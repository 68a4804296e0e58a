import { Fragment, type JSX } from "preact";
import type { Session } from "../workbench/session.ts";
import { GainCurves } from "./GainCurves.tsx";
import { Matrices } from "./Matrices.tsx";
import { Notes, Poles, Properties } from "./Structure.tsx";
import { WithGains } from "./WithGains.tsx";

const MATRICES = ["K", "P"] as const;

/** Only some of the gains, in order: `K`, `P`, `poles`, `properties`, `K-curves` and `P-curves`. */
export function GainParts({ session, parts }: { session: Session; parts: string[] }): JSX.Element {
  const steady = MATRICES.filter((name) => parts.includes(name));
  const curves = MATRICES.filter((name) => parts.includes(`${name}-curves`));
  // The two matrices share a box, and so do their curves.
  const boxes = [...new Set(parts.map((part) => part.replace(/^P/, "K")))];
  return (
    <WithGains session={session}>
      {(gains, description) => (
        <div class="gains-row">
          {boxes.map((box) => (
            <Fragment key={box}>
              {box === "K" && <Matrices gains={gains} isLimit={!description.infinite} only={steady} />}
              {box === "poles" && <Poles gains={gains} />}
              {box === "properties" && (
                <div class="gains-foot">
                  <Properties gains={gains} />
                  <Notes gains={gains} />
                </div>
              )}
              {box === "K-curves" && gains.t.length > 0 && (
                <GainCurves {...{ gains, description }} only={curves} />
              )}
            </Fragment>
          ))}
        </div>
      )}
    </WithGains>
  );
}
