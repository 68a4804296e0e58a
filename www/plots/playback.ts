/** Runs the time cursor through a window. */

import { length, type Span } from "./drawn.ts";

/** How long one pass takes, in milliseconds, whatever the units of the problem's time. */
const DURATION = 6000;
/** How long a loop rests at the end, in passes. */
const REST = 0.2;
/** The stills in one pass, for a reader who has asked for less motion. */
const STILLS = 12;

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

export class Playback {
  private frame: number | undefined;
  private readonly window: () => Span;
  private readonly onTime: (time: number) => void;

  constructor(window: () => Span, onTime: (time: number) => void) {
    [this.window, this.onTime] = [window, onTime];
  }

  get playing(): boolean {
    return this.frame !== undefined;
  }

  /** Plays on from `time`, or from the start if that is the end. With reduced motion it takes one step. */
  play(time: number | null, loops = false): void {
    const { low, high } = this.window();
    const resumes = time !== null && time >= low && time < high;
    let progress = resumes ? (time - low) / (high - low) : 0;
    if (reducedMotion.matches) {
      this.show(resumes || time === null ? (Math.floor(progress * STILLS + 1e-6) + 1) / STILLS : 0);
      return;
    }
    let last: number | undefined;
    const advance = (now: number): void => {
      // A tab that was hidden goes on from where it was.
      progress += Math.min(now - (last ?? now), 250) / DURATION;
      last = now;
      if (loops && progress > 1 + REST) progress = 0;
      this.frame = loops || progress < 1 ? requestAnimationFrame(advance) : undefined;
      this.show(progress);
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
  }

  private show(progress: number): void {
    const window = this.window();
    this.onTime(progress < 1 ? window.low + progress * length(window) : window.high);
  }
}
