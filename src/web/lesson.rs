//! Lessons, for the page.

use wasm_bindgen::prelude::*;

use super::{thrown, to_js};
use crate::lesson::{Lesson, describe, read_reply, text_of_file, text_of_link};
use crate::problem::json::Json;
use crate::problem::link::packed;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type { SettingName } from "../../www/keys.ts";

export interface LessonMistake {
  /** From 1. */
  line: number;
  /** In UTF-16 code units. */
  start: number;
  end: number;
  /** With the key in front. */
  message: string;
}

export interface LessonWords {
  title: string;
  question: string;
  choices: string[];
  texts: [string, string, string];
}

export interface PartOutline {
  /** `null` if it is that of the part before. */
  problem: object | null;
  view: Record<string, string>;
}

export interface StepOutline {
  words: LessonWords;
  asked:
    | { kind: "choice"; answer: number }
    | { kind: "number" }
    | { kind: "slider"; slider: string }
    | { kind: "draw"; within: number };
  parts: [PartOutline, PartOutline, PartOutline];
  parameters: string[];
  settings: SettingName[];
  needsWork: boolean;
  /** Of the step, and then of its parts. */
  lines: [number, number, number, number];
}

export interface LessonOutline {
  title: string;
  summary: string;
  chapter: string | null;
  order: number | null;
  varies: boolean;
  steps: StepOutline[];
}

export interface StepWork {
  words: LessonWords;
  answer: { value: number; text: string; low: number; high: number } | null;
  faults: string[];
  /** The problem of `explain`, if the answer has moved it. */
  explained: object | null;
}
"#;

/// The lesson, or the mistakes that keep it from opening. It solves nothing.
#[wasm_bindgen(js_name = outlineLesson, unchecked_return_type = "LessonOutline | LessonMistake[]")]
pub fn outline_lesson(source: &str, seed: Option<String>) -> Result<JsValue, JsValue> {
    to_js(&match Lesson::read(source, seed.as_deref()) {
        Ok(lesson) => lesson.to_json(),
        Err(mistakes) => describe::mistakes(&mistakes, source),
    })
}

/// Solves what one step needs. `index` counts from 0.
#[wasm_bindgen(js_name = workLessonStep, unchecked_return_type = "StepWork | null")]
pub fn work_lesson_step(source: &str, seed: Option<String>, index: usize) -> Result<JsValue, JsValue> {
    let steps = Lesson::read(source, seed.as_deref()).map(|lesson| lesson.steps).unwrap_or_default();
    to_js(&steps.get(index).map_or(Json::Null, |step| step.worked_json()))
}

/// Every mistake, with those that only solving finds.
#[wasm_bindgen(js_name = checkLesson, unchecked_return_type = "LessonMistake[]")]
pub fn check_lesson(source: &str) -> Result<JsValue, JsValue> {
    let mistakes = Lesson::read(source, None).map_or_else(|mistakes| mistakes, |lesson| lesson.check());
    to_js(&describe::mistakes(&mistakes, source))
}

/// A typed number in any spelling.
#[wasm_bindgen(js_name = readReply)]
pub fn reply(text: &str) -> Result<f64, JsValue> {
    read_reply(text).map_err(thrown)
}

/// What follows `#lesson=` in the link of a lesson's text.
#[wasm_bindgen(js_name = packLesson)]
pub fn pack_lesson(source: &str) -> String {
    packed::pack(source)
}

/// The text of the lesson in a link.
#[wasm_bindgen(js_name = lessonOfLink)]
pub fn lesson_of_link(address: &str) -> Result<String, JsValue> {
    text_of_link(address).map_err(thrown)
}

/// The text of a lesson's file.
#[wasm_bindgen(js_name = lessonOfFile)]
pub fn lesson_of_file(bytes: &[u8]) -> Result<String, JsValue> {
    text_of_file(bytes).map_err(thrown)
}
