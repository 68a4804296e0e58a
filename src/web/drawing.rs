//! "Beat the optimum", for the page.

use js_sys::{Array, Float64Array};
use wasm_bindgen::prelude::*;

use super::flat::{from_js, series_to_js};
use super::teach::list;
use super::{read_problem, thrown, to_js};
use crate::problem::json::Json;
use crate::teach::{Challenge, Drawing, Goal};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"import type { Judgement } from "../../www/solver/drawing-jobs.ts";"#;

/// A problem as it is put to someone who draws.
#[wasm_bindgen]
pub struct TeachChallenge(Challenge);

#[wasm_bindgen]
impl TeachChallenge {
    /// Takes the problem's JSON text, and its `FlatSolution` by the default method.
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &str, best: &JsValue) -> Result<Self, JsValue> {
        Ok(Self(Challenge::new(&read_problem(problem)?, &from_js(best)?)))
    }

    /// The verdict on a drawing, and its times, curves and limits.
    #[wasm_bindgen(unchecked_return_type = "[Judgement, Float64Array, FlatSeries, FlatSeries]")]
    pub fn attempt(&self, values: Vec<f64>, final_time: Option<f64>) -> Result<Array, JsValue> {
        let attempt = self.0.attempt(&Drawing { values, final_time }).map_err(thrown)?;
        let judgement = to_js(&Json::object([
            ("frames", self.0.frames.iter().map(|frame| list(frame)).collect()),
            ("finalTimes", self.0.final_times.map(|times| list(&times)).into()),
            ("finalTime", attempt.final_time.into()),
            ("goals", attempt.goals.iter().map(goal).collect()),
            ("cost", attempt.cost.into()),
            ("isAdmissible", attempt.is_admissible.into()),
            ("isCheaper", attempt.is_cheaper.into()),
            ("excess", attempt.excess.into()),
        ]))?;
        let t = Float64Array::from(&attempt.t[..]).into();
        Ok([judgement, t, series_to_js(&attempt.curves), series_to_js(&attempt.limits)].iter().collect())
    }

    /// The nearest admissible drawing, if one is found.
    pub fn aim(&self, values: Vec<f64>, final_time: Option<f64>) -> Option<Vec<f64>> {
        self.0.aim(&Drawing { values, final_time }).map(|aimed| aimed.values)
    }

    /// Whether that is a correction, and not another drawing.
    #[wasm_bindgen(js_name = keepsShape)]
    pub fn keeps_shape(&self, drawn: Vec<f64>, aimed: Vec<f64>) -> bool {
        let [drawn, aimed] = [drawn, aimed].map(|values| Drawing { values, final_time: None });
        self.0.keeps_shape(&drawn, &aimed)
    }
}

fn goal(goal: &Goal) -> Json {
    let finite = |number: f64| number.is_finite().then_some(number).into();
    Json::object([
        ("curve", goal.curve.into()),
        ("isTarget", goal.is_target.into()),
        ("time", goal.time.into()),
        ("limits", list(&goal.limits)),
        ("value", finite(goal.value)),
        ("miss", finite(goal.miss())),
        ("tolerance", finite(goal.tolerance)),
        ("isMet", goal.is_met().into()),
    ])
}
