/** The scenario's fields. Their text goes into the link as it is typed, and only Rust gives it a meaning. */

import { useSignal, type Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import type { LookAheadEnd, Run } from "../feedback.ts";
import type { ViewState } from "../navigation/route.ts";
import { withKey } from "../problem/document.ts";
import type { Description, Mistake } from "../problem/reader.ts";
import { formatCount } from "../ui/format.ts";
import { MathName } from "../ui/MathName.tsx";
import { Segmented } from "../ui/Segmented.tsx";
import { Slider } from "../ui/Slider.tsx";
import { TextField } from "../ui/TextField.tsx";
import { Mistakes, mistakesIn } from "../workbench/Mistakes.tsx";

export const SCENARIO_KEYS = [
  "sample",
  "horizon",
  "end",
  "duration",
  "kicks",
  "disturbance",
  "noise",
  "seed",
  "plant",
] as const;

type Key = (typeof SCENARIO_KEYS)[number];

const ENDS: [LookAheadEnd, string][] = [
  ["none", "None"],
  ["qf", "Qf"],
  ["riccati", "Riccati"],
  ["fixed", "Fixed"],
];

interface Form {
  view: Signal<ViewState>;
  mistakes: Mistake[];
}

interface Props extends Form {
  description: Description;
  /** Those of the last run, with every default filled in. */
  settings: Run["scenario"] | undefined;
}

function write({ view }: Form, key: Key, text: string): void {
  view.value = withKey(view.peek(), key, text === "" ? undefined : text);
}

const short = (value: number | undefined): string =>
  value === undefined ? "" : String(Number(value.toPrecision(4)));

export function Settings({ description, settings, ...form }: Props): JSX.Element {
  const { stateNames, parameters, t0, tf } = description;
  const duration = settings?.duration ?? tf - t0;
  const zeros = stateNames.map(() => "0");
  return (
    <div class="run-settings" role="group" aria-label="Scenario">
      <Timing {...{ description, settings, ...form }} />
      <Fold form={form} title="Kicks and length" keys={["kicks", "duration"]}>
        <Field
          form={form}
          name="kicks"
          label="Kicks"
          placeholder={`${short(t0 + duration / 2)}: ${[...zeros.slice(1), "1"].join(" ")}; …`}
        />
        <p class="footnote">A time, then the jump in {stateNames.join(", ")}.</p>
        <Field
          form={form}
          name="duration"
          label="Length of the run"
          placeholder={short(settings?.duration)}
        />
      </Fold>
      <Fold form={form} title="Steady disturbance" keys={["disturbance"]}>
        <p class="footnote">Added to the rate of change of each state.</p>
        <Cells form={form} name="disturbance" label="Disturbance" names={stateNames} usual={zeros} />
      </Fold>
      <Fold form={form} title="Noise" keys={["noise", "seed"]}>
        <p class="footnote">The strength of white noise in the rate of change of each state.</p>
        <Cells form={form} name="noise" label="Noise" names={stateNames} usual={zeros} />
        <Field form={form} name="seed" label="Seed" placeholder="" />
      </Fold>
      {(parameters.length > 0 || "plant" in form.view.value) && (
        <Fold form={form} title="Real plant" keys={["plant"]}>
          <p class="footnote">Values that the plant really has. The controllers believe the sliders.</p>
          <Cells
            form={form}
            name="plant"
            label="Real plant"
            names={parameters.map(({ name }) => name)}
            notes={parameters.map(({ label }) => label)}
            usual={parameters.map(({ value }) => short(value))}
          />
        </Fold>
      )}
    </div>
  );
}

/** The sample time, and MPC's look-ahead and its end. `only` names the ones to show, if not all. */
export function Timing({ description, settings, only, ...form }: Props & { only?: string[] }): JSX.Element {
  const duration = settings?.duration ?? description.tf - description.t0;
  const endId = useId();
  const has = (key: Key): boolean => only?.includes(key) ?? true;
  return (
    <>
      {has("sample") && (
        <TimeSlider
          form={form}
          name="sample"
          label="Sample time"
          usual={settings?.sample}
          most={duration / 10}
        />
      )}
      {has("horizon") && (
        <TimeSlider
          form={form}
          name="horizon"
          label="MPC’s look-ahead"
          usual={settings?.horizon}
          note={settings && formatCount(Math.round(settings.horizon / settings.sample), "sample")}
          most={duration}
        />
      )}
      {has("end") && (
        <div class="run-end">
          At its end
          <Segmented
            label="End of the look-ahead"
            choices={ENDS}
            value={form.view.value["end"] ?? settings?.end ?? ""}
            onChange={(end) => {
              write(form, "end", end);
            }}
          />
        </div>
      )}
      <Mistakes id={endId} mistakes={mistakesIn(form.mistakes, "end")} />
    </>
  );
}

interface FieldProps {
  form: Form;
  name: Key;
  label: string;
}

function Input({
  form,
  name,
  label,
  placeholder,
  id,
}: FieldProps & { placeholder: string; id: string }): JSX.Element {
  return (
    <TextField
      label={label}
      value={form.view.value[name] ?? ""}
      placeholder={placeholder}
      mistakeId={mistakesIn(form.mistakes, name).length > 0 ? id : undefined}
      onText={(text) => {
        write(form, name, text);
      }}
    />
  );
}

function Field(props: FieldProps & { placeholder: string }): JSX.Element {
  const id = useId();
  return (
    <>
      <label class={`run-field run-field-${props.name}`}>
        {props.label}
        <Input {...props} id={id} />
      </label>
      <Mistakes id={id} mistakes={mistakesIn(props.form.mistakes, props.name)} />
    </>
  );
}

function TimeSlider({
  usual,
  most,
  note,
  ...field
}: FieldProps & { usual: number | undefined; most: number; note?: string | undefined }): JSX.Element {
  const { form, name, label } = field;
  const id = useId();
  const step = Number(`1e${String(Math.floor(Math.log10(most / 20)))}`);
  const typed = Number(form.view.value[name]);
  return (
    <div>
      <Slider
        name={name}
        label={
          <>
            {label} <span class="slider-note">{note}</span>
          </>
        }
        value={typed > 0 ? typed : (usual ?? step)}
        min={step}
        max={most}
        step={step}
        onInput={(value) => {
          write(form, name, String(value));
        }}
      >
        <Input {...field} label={`Value of ${label}`} placeholder={short(usual)} id={id} />
      </Slider>
      <Mistakes id={id} mistakes={mistakesIn(form.mistakes, name)} />
    </div>
  );
}

/** It starts open if the link sets any of its keys, and says so when it is shut. */
function Fold(props: { form: Form; title: string; keys: Key[]; children: ComponentChildren }): JSX.Element {
  const { form, title, keys, children } = props;
  const isSet = keys.some((key) => key in form.view.value);
  const open = useSignal(isSet);
  return (
    <div class="run-fold">
      <details
        open={open.value || mistakesIn(form.mistakes, ...keys).length > 0}
        onToggle={(event) => (open.value = event.currentTarget.open)}
      >
        <summary>{title}</summary>
        {children}
      </details>
      {isSet && (
        <button
          type="button"
          class="button small"
          aria-label={`Clear ${title.toLowerCase()}`}
          onClick={({ currentTarget }) => {
            currentTarget.parentElement?.querySelector("summary")?.focus();
            for (const key of keys) write(form, key, "");
          }}
        >
          Clear
        </button>
      )}
    </div>
  );
}

/** The text of a vector, or of the plant's named values. */
function joined(key: Key, names: string[], cells: string[]): string {
  const texts = cells.map((cell) => cell.trim());
  if (key === "plant")
    return names.flatMap((name, place) => (texts[place] ? [`${name}: ${texts[place]}`] : [])).join("; ");
  return texts.some(Boolean) ? texts.map((text) => text || "0").join(" ") : "";
}

/** The cells that `joined` would turn into this very text, if there are any. */
function split(key: Key, names: string[], text: string): string[] | undefined {
  const parts = text.split(key === "plant" ? "; " : " ");
  const cells = names.map((name, place) =>
    key === "plant"
      ? (parts.find((part) => part.startsWith(`${name}: `))?.slice(name.length + 2) ?? "")
      : (parts[place] ?? ""),
  );
  return joined(key, names, cells) === text ? cells : undefined;
}

/** A field for each name. Text that a link spells in another way is shown whole. */
function Cells({
  names,
  notes,
  usual,
  ...field
}: FieldProps & { names: string[]; notes?: string[]; usual: string[] }): JSX.Element {
  const { form, name: key, label } = field;
  const id = useId();
  const text = form.view.value[key] ?? "";
  const typed = useSignal<string[] | undefined>(undefined);
  const cells =
    typed.value && joined(key, names, typed.value) === text ? typed.value : split(key, names, text);
  // The whole text keeps its field while it is being edited, whatever it comes to look like.
  const isWhole = useRef(false);
  isWhole.current = !cells || (isWhole.current && text !== "");
  if (!cells || isWhole.current) return <Field {...field} placeholder="" />;
  const mistakes = mistakesIn(form.mistakes, key);
  return (
    <>
      {names.map((name, place) => (
        <label key={place} class="run-field">
          {notes ? (
            <span>
              <MathName name={name} /> <span class="slider-note">{notes[place]}</span>
            </span>
          ) : (
            name
          )}
          <TextField
            label={`${label}: ${name}`}
            value={cells[place] ?? ""}
            placeholder={usual[place] ?? ""}
            mistakeId={mistakes.length > 0 && cells[place] ? id : undefined}
            onText={(cell) => {
              typed.value = cells.map((old, other) => (other === place ? cell : old));
              write(form, key, joined(key, names, typed.value));
            }}
          />
        </label>
      ))}
      <Mistakes id={id} mistakes={mistakes} />
    </>
  );
}
