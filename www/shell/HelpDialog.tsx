import type { JSX } from "preact";
import { Dialog } from "../ui/Dialog.tsx";
import "./help.css";

const TOPICS: Record<string, [term: string, meaning: string][]> = {
  "The plots": [
    ["Controls", "What you may choose at each moment, such as a force. Hatching marks a bound."],
    ["States", "How the system responds, such as its position and velocity."],
    ["Costates", "The price of each state: how much the cost still to come would rise with it."],
    ["Multipliers", "How hard the optimum presses on a state’s bound."],
    ["Phase portrait", "One state against another, with time running along the curve."],
    ["Residual", "How the solver’s error fell, step by step."],
  ],
  "With a mouse or a finger": [
    ["Move a slider", "The problem is solved again as you move."],
    ["Drag a knob on a plot", "Moves that bound, start or end."],
    ["Point at a plot", "Reads every curve at that time."],
    ["Drag across, or pinch", "Zooms in time. A double click zooms out."],
    ["Press a curve’s name", "Hides or shows it."],
  ],
  "With the keyboard": [
    ["Tab", "Reaches every control, and the knobs on the plots."],
    ["Arrows; Page Up, Down", "Move a slider or a knob by a small step; by a large one."],
    ["Escape", "Puts a knob back, hides the time cursor, or closes a dialog."],
    ["Ctrl+Z; Ctrl+Y", "Undo; redo. On a Mac, use ⌘."],
  ],
  "For a class": [
    ["Projector mode", "The screen on a stand, at the top right, enlarges type and lines for a hall."],
    ["Lessons", "Has a course, and an editor for a lesson of your own, which travels in its link."],
  ],
};

export function HelpDialog({ onClose }: { onClose: () => void }): JSX.Element {
  return (
    <Dialog title="Help" kind="help" onClose={onClose}>
      <p>
        lqsplit finds the control that steers a system at the least cost, within its bounds. If that is new to
        you,{" "}
        <a href="#lesson=first" onClick={onClose}>
          start with the first lesson
        </a>
        . Otherwise open one of the <strong>Examples</strong>, or press <strong>Edit</strong> and write your
        own equations. <strong>Copy link</strong> shares whatever you see.
      </p>
      {Object.entries(TOPICS).map(([topic, entries]) => (
        <section key={topic}>
          <h3>{topic}</h3>
          <dl>
            {entries.map(([term, meaning]) => (
              <div key={term}>
                <dt>{term}</dt>
                <dd>{meaning}</dd>
              </div>
            ))}
          </dl>
        </section>
      ))}
      <p>
        Nothing leaves your browser.{" "}
        <a href="#lessons" onClick={onClose}>
          All lessons
        </a>
      </p>
    </Dialog>
  );
}
