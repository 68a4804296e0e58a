import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { capitalised } from "../problem/wording.ts";

/** A stretch of the text to underline. */
export interface Mark {
  start: number;
  end: number;
  message: string;
}

interface Props {
  area: RefObject<HTMLTextAreaElement | null>;
  label: string;
  text: string;
  marks: Mark[];
  /** The id of the messages about the marks. */
  mistakeId: string;
  /** Finds the comments in a line as its first group, and the keywords as its second. */
  syntax: RegExp;
  readOnly?: boolean;
  onText: (text: string, event: InputEvent) => void;
  onCaret?: (offset: number) => void;
  /** Text is about to be pasted or dropped. Returns whether it has been dealt with. */
  onArrival?: (text: string) => boolean;
}

/** The messages stand under the text, so only a mistake this many lines above them needs its own. */
const LINES_IN_SIGHT = 4;

/** Beyond this, the rest of the text is drawn as one plain block. */
const MAX_LINES = 1000;

/** A text area that grows with its text. Its own letters are clear, and show a marked copy that lies behind them. */
export function CodeArea(props: Props): JSX.Element {
  const { area, label, text, marks, mistakeId, syntax, readOnly, onText, onCaret, onArrival } = props;
  const caret = useSignal<number | undefined>(undefined);

  useLayoutEffect(() => {
    if (area.current) show(area.current, text);
  });

  function followCaret({ currentTarget }: { currentTarget: HTMLTextAreaElement }): void {
    caret.value = currentTarget.selectionEnd;
    onCaret?.(caret.value);
  }

  function arrive(event: Event, data: DataTransfer | null): void {
    if (onArrival?.(data?.getData("text/plain") ?? "")) event.preventDefault();
  }

  const lines = text.split("\n");
  if (lines.length > MAX_LINES) lines.push(lines.splice(MAX_LINES).join("\n"));
  let next = 0;
  return (
    <div class="code-area">
      <div class="code-copy" aria-hidden="true">
        {lines.map((line, index) => {
          const [start, end] = [next, next + line.length];
          next = end + 1;
          const here = marks.filter((mark) => mark.start <= end && mark.end > start);
          const hasCaret = caret.value !== undefined && caret.value >= start && caret.value <= end;
          const tip = hasCaret && index < lines.length - LINES_IN_SIGHT ? here[0] : undefined;
          return (
            <div key={index} class={here.length > 0 ? "code-line wrong" : "code-line"}>
              {pieces(line, start, here, syntax)}
              {tip && (
                // A new key starts its delay again, so that it waits for a pause in the typing.
                <span key={line} class="code-tip">
                  {capitalised(tip.message)}
                </span>
              )}
            </div>
          );
        })}
      </div>
      <textarea
        ref={area}
        aria-label={label}
        aria-invalid={marks.length > 0}
        aria-describedby={marks.length > 0 ? mistakeId : undefined}
        autocomplete="off"
        autocapitalize="off"
        autoCorrect="off"
        spellcheck={false}
        readOnly={readOnly}
        onInput={(event) => {
          onText(event.currentTarget.value, event);
          followCaret(event);
        }}
        onKeyUp={followCaret}
        onClick={followCaret}
        onBlur={() => (caret.value = undefined)}
        onPaste={(event) => {
          arrive(event, event.clipboardData);
        }}
        onDrop={(event) => {
          arrive(event, event.dataTransfer);
        }}
      />
    </div>
  );
}

/** Puts in a text that was not typed, as after an undo, with the caret at the end of what changed. */
function show(area: HTMLTextAreaElement, text: string): void {
  const old = area.value;
  if (old === text) return;
  const most = Math.min(old.length, text.length);
  let [before, after] = [0, 0];
  while (before < most && old[before] === text[before]) before++;
  while (before + after < most && old.at(-1 - after) === text.at(-1 - after)) after++;
  area.value = text;
  if (document.activeElement === area) area.setSelectionRange(text.length - after, text.length - after);
}

/** A line that starts at `offset` in the text, cut wherever its colour or its underline changes. */
function pieces(line: string, offset: number, marks: Mark[], syntax: RegExp): ComponentChildren[] {
  const spans = [
    ...marks.map(({ start, end }) => ({ start: start - offset, end: end - offset, kind: "code-mistake" })),
    ...Array.from(line.matchAll(syntax), ({ index, 0: found, 1: comment }) => ({
      start: index,
      end: index + found.length,
      kind: comment === undefined ? "code-keyword" : "code-comment",
    })),
  ];
  const inside = spans.flatMap(({ start, end }) => [start, end]).filter((at) => at > 0 && at < line.length);
  const cuts = [...new Set([0, ...inside])].sort((a, b) => a - b);
  return cuts.map((from, index) => {
    const kinds = spans.filter(({ start, end }) => start <= from && from < end).map(({ kind }) => kind);
    const piece = line.slice(from, cuts[index + 1]);
    return kinds.length > 0 ? <span class={kinds.join(" ")}>{piece}</span> : piece;
  });
}

/** Selects a stretch, so that typing replaces it, and brings its line into sight. */
export function select(
  area: HTMLTextAreaElement | null,
  { start, end }: Omit<Mark, "message">,
  block: ScrollLogicalPosition = "nearest",
): void {
  if (!area) return;
  area.setSelectionRange(start, end);
  area.focus({ preventScroll: true });
  const line = area.value.slice(0, start).split("\n").length - 1;
  area.previousElementSibling?.children[Math.min(line, MAX_LINES)]?.scrollIntoView({ block });
}

interface RemarksProps {
  id: string;
  area: Props["area"];
  mistakes: (Mark & { line: number })[];
  /** A mistake that starts here is about the text as a whole. */
  end?: number;
}

/** The mistakes under a text, each a button that goes to its place. */
export function Remarks({ id, area, mistakes, end }: RemarksProps): JSX.Element {
  return (
    <div class="remarks" id={id}>
      {mistakes.map((mistake, index) => (
        <button
          key={index}
          type="button"
          class="remark"
          onClick={() => {
            select(area.current, mistake);
          }}
        >
          {mistake.start >= (end ?? Infinity)
            ? capitalised(mistake.message)
            : `Line ${String(mistake.line)}: ${mistake.message}`}
        </button>
      ))}
    </div>
  );
}
