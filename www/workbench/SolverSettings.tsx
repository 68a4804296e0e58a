import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { entryFromText, entryText, withSetting, type SettingName } from "../problem/document.ts";
import { MathName } from "../ui/MathName.tsx";
import { Segmented } from "../ui/Segmented.tsx";
import { Slider } from "../ui/Slider.tsx";
import { TextField } from "../ui/TextField.tsx";
import { Mistakes, mistakesIn } from "./Mistakes.tsx";
import type { Session } from "./session.ts";

type NumericSetting = Exclude<SettingName, "method">;

interface Setting {
  name: NumericSetting;
  symbol?: string;
  label: string;
  /** What the paper method takes when the setting is left out. */
  paperDefault: number;
  /** Only the paper method's own settings have a slider. */
  slider?: { min: number; max: number; step: number };
}

const SETTINGS: Setting[] = [
  {
    name: "gamma",
    symbol: "γ",
    label: "step parameter",
    paperDefault: 0.6,
    slider: { min: 0.01, max: 0.99, step: 0.01 },
  },
  { name: "relaxation", label: "Relaxation", paperDefault: 1, slider: { min: 0.05, max: 2, step: 0.05 } },
  { name: "intervals", symbol: "N", label: "intervals", paperDefault: 1000 },
  { name: "tolerance", symbol: "ε", label: "tolerance", paperDefault: 1e-8 },
  { name: "max_iterations", label: "Iteration cap", paperDefault: 200 },
];

const METHODS = [
  ["auto", "Automatic"],
  ["paper", "Paper’s method"],
] as const;

interface Props {
  session: Session;
  /** The settings to show. All of them when left out. */
  names?: SettingName[] | undefined;
}

export function SolverSettings({ session, names }: Props): JSX.Element {
  const id = useId();
  const method = session.problem.value.solver?.method ?? "auto";
  const refusal = whyNotPaper(session);
  const isShown = (name: SettingName): boolean => names?.includes(name) ?? true;
  const shown = SETTINGS.filter(({ name, slider }) => isShown(name) && (method === "paper" || !slider));
  const control = (setting: Setting): JSX.Element => (
    <SettingControl key={setting.name} session={session} setting={setting} mistakeId={id} />
  );
  return (
    <div class="settings">
      {isShown("method") &&
        (refusal ? <p class="footnote">{refusal}</p> : <MethodChoice session={session} />)}
      {shown.filter(({ slider }) => slider).map(control)}
      <div class="setting-fields">{shown.filter(({ slider }) => !slider).map(control)}</div>
      <Mistakes id={id} mistakes={mistakesIn(session.mistakes.value, "solver")} />
    </div>
  );
}

/** Why the paper's method is not on offer. Whoever has chosen it can always go back. */
export function whyNotPaper({ problem, description }: Session): string | undefined {
  const refusal = problem.value.solver?.method === "paper" ? undefined : description.value?.paperRefusal;
  return refusal?.replace(/^the paper method(.*?\.) .*/, "The paper’s method is not offered, since it$1");
}

export function MethodChoice({ session }: { session: Session }): JSX.Element {
  const method = useComputed(() => session.problem.value.solver?.method ?? "auto").value;
  return (
    <Segmented
      label="Method"
      choices={METHODS}
      value={method}
      onChange={(chosen) => {
        session.edit(withSetting(session.problem.peek(), "method", chosen === "auto" ? undefined : chosen));
      }}
    />
  );
}

interface ControlProps {
  session: Session;
  setting: Setting;
  mistakeId: string;
}

function SettingControl({ session, setting, mistakeId }: ControlProps): JSX.Element {
  const { name, symbol, label, paperDefault, slider } = setting;
  const { solver } = session.problem.value;
  const set = (value: number | string | undefined): void => {
    session.edit(withSetting(session.problem.peek(), name, value), `setting ${name}`);
  };
  const caption = symbol ? (
    <>
      <MathName name={symbol} /> <span class="slider-note">{label}</span>
    </>
  ) : (
    <span class="slider-note">{label}</span>
  );
  const fullLabel = symbol ? `${symbol} ${label}` : label;
  const field = (
    <TextField
      label={slider ? `Value of ${symbol ?? name}` : fullLabel}
      value={entryText(solver?.[name])}
      placeholder={solver?.method === "paper" ? String(paperDefault) : "auto"}
      mistakeId={mistakesIn(session.mistakes.value, `solver.${name}`).length > 0 ? mistakeId : undefined}
      onText={(text) => {
        set(text === "" ? undefined : entryFromText(text));
      }}
    />
  );
  if (!slider) {
    return (
      <label>
        <span>{caption}</span>
        {field}
      </label>
    );
  }
  return (
    <Slider
      {...slider}
      name={`solver.${name}`}
      label={caption}
      value={session.description.value?.settings[name] ?? paperDefault}
      onInput={set}
      onCommit={() => {
        session.history.endGesture();
      }}
    >
      {field}
    </Slider>
  );
}
