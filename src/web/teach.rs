//! The teaching views' mathematics, for the page.

use js_sys::{Array, Float64Array};
use wasm_bindgen::prelude::*;

use super::flat::series_to_js;
use super::{now, read_problem, thrown, to_js};
use crate::problem::json::Json;
use crate::solver::paper::Options;
use crate::teach::{Ending, Plane, Player, Shot, conjecture, measure};
use crate::{PaperIteration, Solution, Status, solve};

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = r#"
import type { FlatSeries } from "../../www/solution.ts";
import type { Conjecture, Measurement, PlanePicture, RunSummary, Shot } from "../../www/solver/teaching-types.ts";
"#;

/// JSON has no infinity, so a number that is not finite is `null`.
pub(super) fn list(numbers: &[f64]) -> Json {
    numbers.iter().map(|&number| number.is_finite().then_some(number)).collect()
}

/// A run of the problem's method, any of whose iterations can be had.
#[wasm_bindgen]
pub struct TeachPlayer(Player);

#[wasm_bindgen]
impl TeachPlayer {
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &str) -> Result<Self, JsValue> {
        Player::new(read_problem(problem)?).map(Self).map_err(thrown)
    }

    #[wasm_bindgen(unchecked_return_type = "RunSummary")]
    pub fn summary(&self) -> Result<JsValue, JsValue> {
        let failure = if let Ending::Failed(cause) = &self.0.ending { Some(cause.as_str()) } else { None };
        to_js(&Json::object([
            ("residuals", list(&self.0.residuals)),
            ("converged", Json::Bool(self.0.ending == Ending::Converged)),
            ("failure", failure.into()),
        ]))
    }

    pub fn times(&self) -> Float64Array {
        self.0.times[..].into()
    }

    #[wasm_bindgen(unchecked_return_type = "FlatSeries[]")]
    pub fn bounds(&self) -> Array {
        self.0.bounds().iter().map(series_to_js).collect()
    }

    /// Empty if the run has no such iteration.
    #[wasm_bindgen(unchecked_return_type = "FlatSeries[]")]
    pub fn frame(&mut self, iteration: usize) -> Array {
        self.0.frame(iteration).as_ref().map_or(&[][..], |frame| frame).iter().map(series_to_js).collect()
    }
}

/// A problem's solution, kept to weigh other solves against.
#[wasm_bindgen]
pub struct TeachReference(Solution);

#[wasm_bindgen]
impl TeachReference {
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &str) -> Result<Self, JsValue> {
        Ok(Self(solve(&read_problem(problem)?)))
    }

    #[wasm_bindgen(unchecked_return_type = "Measurement")]
    pub fn measure(&self, problem: &str) -> Result<JsValue, JsValue> {
        let found = measure(&read_problem(problem)?, &self.0, &now);
        let errors = found.errors.map(|errors| {
            Json::object([
                ("controls", errors.controls.into()),
                ("states", errors.states.into()),
                ("costates", errors.costates.into()),
                ("multipliers", errors.multipliers.into()),
                ("byMass", Json::Bool(errors.by_mass)),
                ("cost", errors.cost.into()),
            ])
        });
        to_js(&Json::object([
            ("converged", Json::Bool(found.status == Status::Solved)),
            ("capped", Json::Bool(found.status == Status::IterationLimit)),
            ("iterations", found.iterations.into()),
            ("seconds", found.seconds.into()),
            ("errors", errors.into()),
            ("peak", found.peak.into()),
            ("mass", found.mass.into()),
        ]))
    }
}

/// The paper's own route to the costate and the multipliers, after a run of its method.
#[wasm_bindgen(js_name = teachConjecture, unchecked_return_type = "Conjecture")]
pub fn teach_conjecture(problem: &str) -> Result<JsValue, JsValue> {
    let problem = read_problem(problem)?;
    let mut run = PaperIteration::new(&problem).map_err(thrown)?;
    while !run.is_finished() {
        run.step().map_err(thrown)?;
    }
    let junctions = conjecture::junction_estimates(&problem, &run);
    let differentiated = junctions.first().map(|first| {
        list(conjecture::multipliers(&problem, &run, &conjecture::costate(&run, first.alpha)).as_flat())
    });
    to_js(&Json::object([
        ("closedForm", (1.0 / Options::of(&problem).beta()).into()),
        ("junctions", junctions.iter().map(|at| list(&[at.control as f64, at.time, at.alpha])).collect()),
        ("differentiated", differentiated.into()),
    ]))
}

/// So many iterations in the plane. `settings` is the tilt, the offset, γ, the relaxation and the start.
/// The line is drawn for `reach` on each side of the origin.
#[wasm_bindgen(js_name = teachPlane, unchecked_return_type = "PlanePicture")]
pub fn teach_plane(settings: &[f64], iterations: usize, reach: f64) -> Result<JsValue, JsValue> {
    let &[tilt, offset, gamma, relaxation, x, y] = settings else {
        return Err(JsValue::NULL);
    };
    let plane = Plane { corner: Plane::CORNER, tilt, offset, gamma, relaxation };
    let (mut z, mut frames, mut residuals) = ([x, y], Vec::new(), Vec::new());
    for _ in 0..iterations {
        let points @ [_, boxed, _, projection, next] = plane.step(z);
        frames.push(points.iter().map(|point| list(point)).collect());
        residuals.push(Plane::distance(boxed, projection).into());
        z = next;
    }
    to_js(&Json::object([
        ("frames", Json::List(frames)),
        ("residuals", Json::List(residuals)),
        ("corner", list(&plane.corner)),
        ("from", list(&plane.on_line(-reach))),
        ("to", list(&plane.on_line(reach))),
        ("optimum", plane.optimum().map(|point| list(&point)).into()),
        ("gap", plane.gap().into()),
    ]))
}

/// The paper method's first shot, with its initial costate right to so many decimals.
#[wasm_bindgen(js_name = teachShot, unchecked_return_type = "Shot")]
pub fn teach_shot(problem: &str, digits: f64) -> Result<JsValue, JsValue> {
    let Shot { times, states, escape } = Shot::new(&read_problem(problem)?, digits).map_err(thrown)?;
    to_js(&Json::object([
        ("times", list(&times)),
        ("states", list(states.as_flat())),
        ("escape", escape.into()),
    ]))
}
