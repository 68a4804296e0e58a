import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { entryFromText, entryText, equationsOf, withParameter } from "../problem/document.ts";
import type { Description } from "../problem/reader.ts";
import { MathName } from "../ui/MathName.tsx";
import { Slider } from "../ui/Slider.tsx";
import { TextField } from "../ui/TextField.tsx";
import { inEquations, moveParameter } from "./edits.ts";
import { Mistakes, mistakesIn } from "./Mistakes.tsx";
import { NumberField } from "./NumberField.tsx";
import type { Session } from "./session.ts";

interface Props {
  session: Session;
  /** The parameters to show. All of them when left out. */
  names?: string[] | undefined;
}

export function ParameterSliders({ session, names }: Props): JSX.Element | null {
  const parameters = session.sliders.value.filter(({ name }) => names?.includes(name) ?? true);
  if (parameters.length === 0) return null;
  return (
    <div class="sliders" role="group" aria-label="Parameters">
      {parameters.map((parameter) => (
        <ParameterSlider key={parameter.name} session={session} {...parameter} />
      ))}
    </div>
  );
}

type SliderProps = Description["parameters"][number] & { session: Session };

/** It renders again only when its own parameter changes. */
function ParameterSlider({
  session,
  name,
  label,
  min,
  max,
  step,
  value: solved,
}: SliderProps): JSX.Element | null {
  const id = useId();
  const written = useComputed(() => session.problem.value.params?.[name]).value;
  const hasMistakes = useComputed(() => session.mistakes.value.length > 0).value;
  const isInText = useComputed(() => equationsOf(session.problem.value) !== undefined).value;
  if (!written && !isInText) return null;
  const mistakes = hasMistakes ? mistakesIn(session.mistakes.value, `params.${name}.value`) : [];
  return (
    <div>
      <Slider
        name={name}
        label={
          <>
            <span class={name.length > 2 && label?.includes(name) && label !== name ? "visually-hidden" : ""}>
              <MathName name={name} />
            </span>{" "}
            {label && label !== name && <span class="slider-note">{label}</span>}
          </>
        }
        value={typeof written?.value === "number" ? written.value : solved}
        min={min}
        max={max}
        step={step ?? undefined}
        onInput={(value) => {
          session.edit(moveParameter(session, name, value), `slider ${name}`);
        }}
        onCommit={() => {
          session.history.endGesture();
        }}
      >
        {written ? (
          <TextField
            label={`Value of ${name}`}
            value={entryText(written.value)}
            mistakeId={mistakes.length > 0 ? id : undefined}
            onText={(text) => {
              session.edit(withParameter(session.problem.peek(), name, entryFromText(text)), `value ${name}`);
            }}
          />
        ) : (
          <NumberField
            label={`Value of ${name}`}
            value={solved}
            onNumber={(value) => {
              session.edit(
                inEquations(session.problem.peek(), { kind: "parameter", name, value }),
                `value ${name}`,
              );
            }}
          />
        )}
      </Slider>
      <Mistakes id={id} mistakes={mistakes} />
    </div>
  );
}
