import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { entryFromText, entryText, withParameter } from "../problem/document.ts";
import type { Description } from "../problem/reader.ts";
import { MathName } from "../ui/MathName.tsx";
import { Slider } from "../ui/Slider.tsx";
import { TextField } from "../ui/TextField.tsx";
import { moveParameter } from "./edits.ts";
import { Mistakes, mistakesIn } from "./Mistakes.tsx";
import type { Session } from "./session.ts";

interface Props {
  session: Session;
  /** The parameters to show. All of them when left out. */
  names?: string[] | undefined;
}

export function ParameterSliders({ session, names }: Props): JSX.Element | null {
  const parameters = session.description.value?.parameters.filter(
    ({ name }) => names?.includes(name) ?? true,
  );
  if (!parameters?.length) return null;
  return (
    <div class="sliders" role="group" aria-label="Parameters">
      {parameters.map((parameter) => (
        <ParameterSlider key={parameter.name} session={session} parameter={parameter} />
      ))}
    </div>
  );
}

interface SliderProps {
  session: Session;
  parameter: Description["parameters"][number];
}

function ParameterSlider({ session, parameter }: SliderProps): JSX.Element | null {
  const { name, label, min, max, step } = parameter;
  const id = useId();
  const written = session.problem.value.params?.[name];
  if (!written) return null;
  const mistakes = mistakesIn(session.mistakes.value, `params.${name}.value`);
  return (
    <div>
      <Slider
        name={name}
        label={
          <>
            <MathName name={name} /> {label && label !== name && <span class="slider-note">{label}</span>}
          </>
        }
        value={typeof written.value === "number" ? written.value : parameter.value}
        min={min}
        max={max}
        step={step ?? undefined}
        onInput={(value) => {
          session.drag(moveParameter(session, name, value), `slider ${name}`);
        }}
        onCommit={() => {
          session.history.endGesture();
        }}
      >
        <TextField
          label={`Value of ${name}`}
          value={entryText(written.value)}
          mistakeId={mistakes.length > 0 ? id : undefined}
          onText={(text) => {
            session.edit(withParameter(session.problem.peek(), name, entryFromText(text)), `value ${name}`);
          }}
        />
      </Slider>
      <Mistakes id={id} mistakes={mistakes} />
    </div>
  );
}
