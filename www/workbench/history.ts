import { computed, signal } from "@preact/signals";

const MAX_STEPS = 200;

interface Timeline<T> {
  past: T[];
  present: T;
  future: T[];
}

/** A value with undo and redo. */
export class History<T> {
  private readonly timeline;
  private gesture: string | undefined;

  readonly present = computed(() => this.timeline.value.present);
  readonly canUndo = computed(() => this.timeline.value.past.length > 0);
  readonly canRedo = computed(() => this.timeline.value.future.length > 0);

  constructor(first: T) {
    this.timeline = signal<Timeline<T>>({ past: [], present: first, future: [] });
  }

  /** Changes in a row that name the same `gesture`, such as one drag or typing in one field, are one step. */
  record(value: T, gesture?: string): void {
    const { past, present } = this.timeline.peek();
    const continues = gesture !== undefined && gesture === this.gesture;
    this.gesture = gesture;
    this.timeline.value = {
      past: continues ? past : [...past, present].slice(-MAX_STEPS),
      present: value,
      future: [],
    };
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  undo(): void {
    const { past, present, future } = this.timeline.peek();
    const previous = past.at(-1);
    if (previous === undefined) return;
    this.endGesture();
    this.timeline.value = { past: past.slice(0, -1), present: previous, future: [...future, present] };
  }

  redo(): void {
    const { past, present, future } = this.timeline.peek();
    const next = future.at(-1);
    if (next === undefined) return;
    this.endGesture();
    this.timeline.value = { past: [...past, present], present: next, future: future.slice(0, -1) };
  }
}
