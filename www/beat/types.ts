import type { Verdict } from "../solver/drawing-jobs.ts";

export type { Verdict };

export interface BeatProps {
  /** The JSON text of a valid problem. Another problem keeps the drawing if it has as many controls. */
  problem: string;
  /** Whether the optimum is laid over the drawing. */
  revealed: boolean;
  /** Called after every change; with nothing while there is no drawing, or no verdict on it yet. */
  onVerdict?: ((verdict: Verdict | undefined) => void) | undefined;
  /** If this is given, there is a button that asks for the optimum. */
  onReveal?: (() => void) | undefined;
  /** The drawing to start from, as `onDrawing` gave it. */
  drawing?: string | undefined;
  /** Called at the end of each stroke with text for a link, which is empty if nothing is drawn. */
  onDrawing?: ((drawing: string) => void) | undefined;
}
