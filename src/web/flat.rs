//! A solution as JavaScript holds it: its JSON shape, with the long lists as typed arrays or as rows.
//!
//! serde carries the short fields. The long ones are taken out first and copied whole.

use std::mem::take;

use js_sys::{Array, Float64Array, Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::{Series, Solution};

#[wasm_bindgen(typescript_custom_section)]
const IMPORTS: &str =
    r#"import type { Copier, FlatSolution, Solution, Trial } from "../../www/solution.ts";"#;

#[wasm_bindgen]
extern "C" {
    type FlatSeries;

    #[wasm_bindgen(method, getter)]
    fn width(this: &FlatSeries) -> usize;

    #[wasm_bindgen(method, getter)]
    fn values(this: &FlatSeries) -> Vec<f64>;

    /// Copies numbers out of our memory into the form that its caller wants, with no array in between.
    #[wasm_bindgen(typescript_type = "Copier<number[], number[][]>")]
    pub type Copier;

    #[wasm_bindgen(method)]
    fn list(this: &Copier, values: &[f64]) -> JsValue;

    #[wasm_bindgen(method)]
    fn series(this: &Copier, values: &[f64], width: usize) -> JsValue;
}

/// The keys that lead from a solution to one of its fields.
type Path = &'static [&'static str];

enum LongField<'a> {
    List(&'a mut Vec<f64>),
    Series(&'a mut Series),
}

fn long_fields(solution: &mut Solution) -> Vec<(Path, LongField<'_>)> {
    use LongField::{List, Series};
    let mut fields: Vec<(Path, _)> = vec![
        (&["t"], List(&mut solution.t)),
        (&["residuals"], List(&mut solution.residuals)),
        (&["x"], Series(&mut solution.x)),
        (&["u"], Series(&mut solution.u)),
        (&["costate"], Series(&mut solution.costate)),
        (&["multipliers", "lower"], Series(&mut solution.multipliers.lower)),
        (&["multipliers", "upper"], Series(&mut solution.multipliers.upper)),
        (&["constraint_values"], Series(&mut solution.constraint_values)),
        (&["constraint_multipliers", "lower"], Series(&mut solution.constraint_multipliers.lower)),
        (&["constraint_multipliers", "upper"], Series(&mut solution.constraint_multipliers.upper)),
        (&["switching", "functions"], Series(&mut solution.switching.functions)),
        (&["hamiltonian"], List(&mut solution.hamiltonian)),
        (&["discrete", "constraint_multipliers"], Series(&mut solution.discrete.constraint_multipliers)),
        (&["discrete", "held_controls"], Series(&mut solution.discrete.held_controls)),
        (&["discrete", "control_slopes"], Series(&mut solution.discrete.control_slopes)),
        (&["discrete", "inner_times"], List(&mut solution.discrete.inner_times)),
        (&["discrete", "inner_multipliers"], Series(&mut solution.discrete.inner_multipliers)),
        (&["discrete", "costate"], Series(&mut solution.discrete.costate)),
        (&["discrete", "node_multipliers"], Series(&mut solution.discrete.node_multipliers)),
    ];
    if let Some(infeasibility) = &mut solution.infeasibility {
        let proof = &mut infeasibility.certificate;
        fields.push((&["infeasibility", "certificate", "costate"], Series(&mut proof.costate)));
        fields.push((
            &["infeasibility", "certificate", "node_multipliers"],
            Series(&mut proof.node_multipliers),
        ));
        fields.push((
            &["infeasibility", "certificate", "inner_multipliers"],
            Series(&mut proof.inner_multipliers),
        ));
        fields.push((
            &["infeasibility", "certificate", "constraint_multipliers"],
            Series(&mut proof.constraint_multipliers),
        ));
    }
    fields
}

/// The `FlatSolution` of www/solution.ts.
pub(super) fn to_js(solution: Solution) -> Result<JsValue, JsValue> {
    converted(solution, &|list| Float64Array::from(list).into(), &series_to_js)
}

pub(super) fn copied_by(copier: &Copier, solution: Solution) -> Result<JsValue, JsValue> {
    converted(solution, &|list| copier.list(list), &|series| copier.series(series.as_flat(), series.width()))
}

fn converted(
    mut solution: Solution,
    of_list: &dyn Fn(&[f64]) -> JsValue,
    of_series: &dyn Fn(&Series) -> JsValue,
) -> Result<JsValue, JsValue> {
    let copy = |(path, field)| match field {
        LongField::List(list) => (path, of_list(&take(list))),
        LongField::Series(series) => (path, of_series(&take(series))),
    };
    let arrays: Vec<(Path, JsValue)> = long_fields(&mut solution).into_iter().map(copy).collect();
    let flat = super::value(&solution)?;
    for (path, array) in arrays {
        let (parent, key) = path.split_at(path.len() - 1);
        Reflect::set(&get(&flat, parent)?, &key[0].into(), &array)?;
    }
    Ok(flat)
}

/// The inverse of [`to_js`]. It leaves `flat` as it is.
pub(super) fn from_js(flat: &JsValue) -> Result<Solution, JsValue> {
    let mut solution: Solution = serde_wasm_bindgen::from_value(without_long_fields(flat)?)?;
    for (path, field) in long_fields(&mut solution) {
        let array = get(flat, path)?;
        match field {
            LongField::List(list) => *list = array.unchecked_into::<Float64Array>().to_vec(),
            LongField::Series(series) => {
                let array: FlatSeries = array.unchecked_into();
                *series = Series::from_flat(array.width(), array.values());
            }
        }
    }
    Ok(solution)
}

/// The `FlatSeries` of www/solution.ts.
pub(super) fn series_to_js(series: &Series) -> JsValue {
    let flat = Object::new();
    let values = Float64Array::from(series.as_flat());
    for (key, value) in [("width", JsValue::from(series.width() as f64)), ("values", values.into())] {
        // Setting a key of a new object cannot fail.
        let _ = Reflect::set(&flat, &key.into(), &value);
    }
    flat.into()
}

fn get(object: &JsValue, path: &[&str]) -> Result<JsValue, JsValue> {
    path.iter().try_fold(object.clone(), |object, &key| Reflect::get(&object, &key.into()))
}

/// A copy with an empty list in the place of each typed array and series.
fn without_long_fields(value: &JsValue) -> Result<JsValue, JsValue> {
    if !value.is_object() || Array::is_array(value) {
        return Ok(value.clone());
    }
    if value.is_instance_of::<Float64Array>() || get(value, &["values"])?.is_instance_of::<Float64Array>() {
        return Ok(Array::new().into());
    }
    let copy = Object::new();
    for key in Object::keys(value.unchecked_ref::<Object>()).iter() {
        Reflect::set(&copy, &key, &without_long_fields(&Reflect::get(value, &key)?)?)?;
    }
    Ok(copy.into())
}
