//! The bindings for the page and the JavaScript API: the only code that knows wasm-bindgen.

mod drawing;
mod feedback;
mod flat;
mod lesson;
mod plot;
mod plot_canvas;
mod plot_chart;
mod problem;
mod solve;
mod teach;
mod written;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::problem::json::Json;
use crate::{InputError, Problem};

/// The least time between two reports of progress, in seconds.
const REPORT_EVERY: f64 = 0.05;

#[wasm_bindgen]
extern "C" {
    /// Windows, workers and Node all have this global.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Seconds since some fixed moment.
fn now() -> f64 {
    milliseconds() / 1000.0
}

fn read_problem(text: &str) -> Result<Problem, JsValue> {
    Problem::from_json(text).map_err(|error| input_error(&error))
}

fn thrown(cause: impl ToString) -> JsValue {
    JsError::new(&cause.to_string()).into()
}

fn to_js(value: &Json) -> Result<JsValue, JsValue> {
    js_sys::JSON::parse(&value.compact())
}

/// A plain JavaScript value, as if parsed from JSON. Lists are copied entry by entry, so keep it small.
fn value(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

/// The `InputError` of the JavaScript API.
fn input_error(error: &InputError) -> JsValue {
    let thrown = js_sys::Error::new(&error.to_string());
    thrown.set_name("InputError");
    // Setting a key of a new object cannot fail.
    let _ = js_sys::Reflect::set(&thrown, &"field".into(), &error.field().into());
    thrown.into()
}
