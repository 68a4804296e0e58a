/** The time that the picture and the charts show. It follows the pen, and then plays the drawing through. */

import { signal } from "@preact/signals";
import type { Span } from "../plots/drawn.ts";
import { Playback, reducedMotion } from "../plots/playback.ts";

export class Clock {
  readonly time = signal<number | null>(null);
  readonly playing = signal(false);
  window: Span = { low: 0, high: 1 };
  private readonly playback = new Playback(
    () => this.window,
    (time) => {
      [this.time.value, this.playing.value] = [time, this.playback.playing];
    },
  );

  stopAt(time: number | null): void {
    this.playback.pause();
    [this.time.value, this.playing.value] = [time, false];
  }

  toggle(): void {
    if (this.playback.playing) this.playback.pause();
    else this.playback.play(this.time.peek());
    this.playing.value = this.playback.playing;
  }

  /** With reduced motion, it shows how things end. */
  replay(): void {
    this.stopAt(reducedMotion.matches ? this.window.high : this.window.low);
    if (!reducedMotion.matches) this.toggle();
  }
}
