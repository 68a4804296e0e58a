import { addControls, addSliders, asEquations, importText } from "#wasm";
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { equationsOf, withEquations, withKey } from "../problem/document.ts";
import { messageOf } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { ParameterSliders } from "../workbench/ParameterSliders.tsx";
import type { Session } from "../workbench/session.ts";
import { openText } from "../workspace/texts.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { About } from "./About.tsx";
import { CodeArea, Remarks } from "./CodeArea.tsx";
import { EquationsHelp } from "./EquationsHelp.tsx";
import { messageId } from "./form.ts";
import { ReadScript, RefusedScript } from "./Script.tsx";
import { Understood } from "./Understood.tsx";
import "./equations.css";

const SYNTAX = /(#.*|"[^"]*")|^\s*(?:m(?:in|ax)imi[sz]e|subject to|controls?|states?|periodic)\b/gi;

/** What a phone's keyboard hides on its later pages. */
const KEYS = ["'", "=", "^", "*", "(", ")", "<=", ">=", "|"];

/** A pause in the typing that ends a step of undo, in milliseconds. */
const PAUSE_MS = 1000;

type Area = RefObject<HTMLTextAreaElement | null>;

export function EquationsView({ workspace }: { workspace: Workspace }): JSX.Element {
  const { session } = workspace;
  const script = workspace.script.value;
  if (script?.kind === "refused") return <RefusedScript workspace={workspace} text={script.text} />;
  return (
    <>
      {script?.origin === session.origin.value && !script.isDismissed ? (
        <ReadScript workspace={workspace} report={script} />
      ) : (
        <p class="muted advice">Write it as in the book, or paste a MATLAB or NumPy script.</p>
      )}
      <Equations workspace={workspace} />
      <ParameterSliders session={session} />
      <Understood session={session} />
      <EquationsHelp />
      <details class="fold">
        <summary>Title and description</summary>
        <About session={session} />
      </details>
    </>
  );
}

function Equations({ workspace }: { workspace: Workspace }): JSX.Element {
  const { session } = workspace;
  const area: Area = useRef(null);
  const lastKey = useRef(0);
  const { text, obstacle } = useText(session);
  const check = obstacle === undefined ? session.equationsCheck.value : undefined;

  function edit(equations: string, gesture?: string): void {
    const problem = withEquations(session.problem.peek(), equations);
    const [script, origin] = [workspace.script.peek(), session.origin.peek()];
    if (script?.kind === "read" && script.origin === origin && !keepsMost(text, equations)) {
      // What was said of the script goes with it. A description that was typed since stays.
      const isTyped = problem.description !== origin.description;
      session.rewrite(isTyped ? problem : withKey(problem, "description", undefined), gesture);
    } else session.edit(problem, gesture);
  }

  function onText(typed: string, { inputType, timeStamp }: InputEvent): void {
    const isTyping = /^(insert(Composition)?Text|deleteContent)/.test(inputType);
    if (!isTyping || timeStamp - lastKey.current > PAUSE_MS) session.history.endGesture();
    lastKey.current = timeStamp;
    edit(typed, isTyping ? "equations" : undefined);
  }

  function onArrival(arriving: string): boolean {
    const isWhole = obstacle === undefined ? !isEquations(arriving) : arriving !== "";
    if (isWhole) openText(arriving, workspace);
    return isWhole;
  }

  return (
    <div class="equations">
      {obstacle !== undefined && <Obstacle workspace={workspace} reason={obstacle} />}
      {obstacle === undefined && <Keys area={area} onText={edit} />}
      <CodeArea
        area={area}
        label="The problem as equations"
        text={text}
        marks={check?.mistakes ?? []}
        mistakeId={messageId("equations")}
        syntax={SYNTAX}
        readOnly={obstacle !== undefined}
        onText={onText}
        onArrival={onArrival}
      />
      <Remarks id={messageId("equations")} area={area} mistakes={check?.mistakes ?? []} end={text.length} />
      {check && check.unknownNames.length + check.likelyControls.length > 0 && (
        <div class="remedies">
          {check.unknownNames.length > 0 && (
            <Remedy area={area} onText={edit} mended={() => addSliders(text)}>
              Add {check.unknownNames.length > 1 ? "sliders" : "a slider"} for {check.unknownNames.join(", ")}
            </Remedy>
          )}
          {check.likelyControls.length > 0 && (
            <Remedy area={area} onText={edit} mended={() => addControls(text)}>
              Make {check.likelyControls.join(", ")}{" "}
              {check.likelyControls.length > 1 ? "controls" : "a control"}
            </Remedy>
          )}
        </div>
      )}
    </div>
  );
}

interface RemedyProps {
  area: Area;
  onText: (text: string) => void;
  mended: () => string;
  children: ComponentChildren;
}

function Remedy({ area, onText, mended, children }: RemedyProps): JSX.Element {
  return (
    <button
      type="button"
      class="button small"
      onClick={() => {
        onText(mended());
        area.current?.focus({ preventScroll: true });
      }}
    >
      <Icon name="plus" />
      {children}
    </button>
  );
}

/** Matrices are only shown as equations until something is typed. While they cannot be, the last text stays. */
function useText(session: Session): { text: string; obstacle?: string } {
  const typed = equationsOf(session.problem.value);
  const json = session.text.value;
  const [mistake] = session.mistakes.value;
  const last = useRef("");
  const shown = useMemo(() => {
    // A mistake with no field is in JSON that was typed since, which an edit here would lose.
    if (typed !== undefined && mistake?.field !== "") return { text: typed };
    try {
      return mistake ? { obstacle: mistake.text } : { text: asEquations(json) };
    } catch (error) {
      return { obstacle: messageOf(error) };
    }
  }, [typed, json, mistake]);
  last.current = shown.text ?? last.current;
  return { ...shown, text: last.current };
}

/** Whether at least half the lines of a text outlast an edit. */
function keepsMost(before: string, after: string): boolean {
  const lines = before.split("\n").filter((line) => line.trim() !== "");
  const kept = new Set(after.split("\n"));
  return 2 * lines.filter((line) => kept.has(line)).length >= lines.length;
}

function isEquations(text: string): boolean {
  try {
    return text === "" || importText(text).kind === "equations";
  } catch {
    return false;
  }
}

function Obstacle({ workspace, reason }: { workspace: Workspace; reason: string }): JSX.Element {
  const inJson = workspace.session.source.value !== undefined;
  return (
    <div class="notice bad with-action">
      <p>This has to be mended before the problem can be written as equations. {reason}</p>
      <button
        type="button"
        class="button small"
        onClick={() => (workspace.editor.value = inJson ? "json" : "form")}
      >
        Mend it in the {inJson ? "JSON" : "form"}
      </button>
    </div>
  );
}

function Keys({ area, onText }: { area: Area; onText: (text: string) => void }): JSX.Element {
  return (
    <div class="code-keys" role="group" aria-label="Symbols">
      {KEYS.map((key) => (
        <button
          key={key}
          type="button"
          class="button"
          // The text keeps the focus, and so the keyboard stays up.
          onMouseDown={(event) => {
            event.preventDefault();
          }}
          onClick={() => {
            const field = area.current;
            if (!field) return;
            field.focus({ preventScroll: true });
            field.setRangeText(key, field.selectionStart, field.selectionEnd, "end");
            onText(field.value);
          }}
        >
          {key}
        </button>
      ))}
    </div>
  );
}
