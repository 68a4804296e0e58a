/** The lessons' work for the worker. */

import { checkLesson, workLessonStep } from "#wasm";

export const jobs = {
  workStep: ({ source, seed, index }: { source: string; seed: string | undefined; index: number }) =>
    workLessonStep(source, seed, index),
  checkLesson: (source: string) => ({ source, mistakes: checkLesson(source) }),
};
