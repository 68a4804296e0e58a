/** A student's way through one step: the part, the replies and the exhibit, kept in step with the address. */

import { batch, computed, effect, signal, type Signal } from "@preact/signals";
import type { PageContext, ViewState } from "../../navigation/route.ts";
import { Session } from "../../workbench/session.ts";
import { countFrom, type View } from "../common/view.ts";
import type { Memory } from "./progress.ts";
import { isRight } from "./read.ts";
import { PARTS, type PartName, type Step, type WorkedStep } from "./types.ts";

export class Visit {
  readonly worked: Signal<WorkedStep>;
  readonly part: Signal<PartName>;
  /** The last one: a choice counted from 1, a number, or a drawing's excess over the least cost. */
  readonly reply: Signal<number | undefined>;
  /** The replies that were marked wrong. */
  readonly misses = signal<number[]>([]);
  readonly view: View;
  readonly session: Session;
  readonly isRight = computed(() => this.accepts(this.reply.value));
  private readonly memory: Memory;
  private readonly stopWriting: () => void;

  constructor(context: PageContext, worked: WorkedStep, memory: Memory) {
    // These keys are the lesson's. An exhibit's noise has a seed too, which is not the student's.
    const { step, seed, part, choice, reply, ...shown } = context.route.view;
    const { question } = worked.step;
    const typed = reply && !Number.isNaN(Number(reply)) ? Number(reply) : undefined;
    this.memory = memory;
    this.worked = signal(worked);
    this.part = signal(PARTS.find((name) => name === part) ?? "predict");
    this.reply = signal(
      question.kind !== "choice" ? typed : choice ? countFrom(choice, question.choices.length) : undefined,
    );
    // A choice that is made afresh is a new prediction.
    if (question.kind !== "choice" || choice) this.misses.value = memory.misses;
    const first = worked.step[this.part.peek()];
    this.view = signal({ ...first.view, ...shown });
    this.session = new Session(context.route.problem ?? first.problem);

    // The link holds only what the reader has changed, so that an untouched step has a short one.
    let hasEdited = context.route.problem !== undefined;
    this.stopWriting = effect(() => {
      const given = this.step[this.part.value];
      const problem = this.session.problem.value;
      hasEdited ||= problem !== given.problem;
      const keys = [
        ...Object.entries(this.view.value).filter(([key, value]) => value !== given.view[key]),
        ...Object.entries({
          step,
          seed,
          part: this.part.value === "predict" ? undefined : this.part.value,
          [question.kind === "choice" ? "choice" : "reply"]: this.reply.value?.toString(),
        }),
      ];
      const view = Object.fromEntries(keys.filter(([, value]) => value)) as ViewState;
      context.update({ view, ...(hasEdited && { problem }) });
    });
  }

  get step(): Step {
    return this.worked.value.step;
  }

  /** In this visit or an earlier one. */
  get hasMissed(): boolean {
    return this.misses.value.length + this.memory.misses.length > 0;
  }

  /** The solver's numbers have arrived. They may move the slider of the explanation to the answer. */
  follow(worked: WorkedStep): void {
    const part = this.part.peek();
    const isUntouched = this.session.problem.peek() === this.step[part].problem;
    batch(() => {
      this.worked.value = worked;
      if (isUntouched) this.session.edit(worked.step[part].problem);
    });
  }

  accepts(reply: number | undefined): boolean {
    const { step, answer } = this.worked.value;
    if (reply === undefined) return false;
    if (step.question.kind === "choice") return reply === step.question.answer;
    if (step.question.kind === "draw") return reply <= step.question.within;
    return answer !== undefined && isRight(answer, reply);
  }

  /** A choice is a prediction, which is not marked until it has been tried. */
  predict(choice: number): void {
    batch(() => {
      this.reply.value = choice;
      this.enter("try");
    });
  }

  /** Marks a reply, and goes on if it is right or there is nothing left to choose between. */
  check(reply: number): void {
    const { question } = this.step;
    batch(() => {
      this.reply.value = reply;
      if (!this.isRight.value) {
        this.misses.value = [...this.misses.value, reply];
        this.memory.onMisses(this.misses.value);
      }
      const left = question.kind === "choice" ? question.choices.length - this.misses.value.length : Infinity;
      if (this.isRight.value || left < 2) this.goOn();
    });
  }

  /** Ends the question, with or without the right reply. */
  goOn(): void {
    this.memory.onMark(!this.isRight.value ? "missed" : this.hasMissed ? "retried" : "right");
    this.enter(this.part.value === "predict" ? "try" : "explain");
  }

  /** Sets the exhibit up as a part's text expects it. */
  enter(name: PartName, scene: PartName = name): void {
    const { step } = this;
    const { drawing } = this.view.peek();
    // A slider that was set in reply stays where the student put it.
    const stays =
      step.question.kind === "slider" && scene === "try" && step.try.problem === step.predict.problem;
    batch(() => {
      this.part.value = name;
      this.view.value = { ...step[scene].view, ...(drawing && { drawing }) };
      if (!stays) this.session.edit(step[scene].problem);
    });
  }

  dispose(): void {
    this.stopWriting();
    this.session.dispose();
  }
}
