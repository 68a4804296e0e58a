//! Named numbers that entries may use. Each is a slider on the page, unless it is derived from others.

use super::InputError;
use super::error::{Errors, note, quoted, shortened};
use super::expression::{Expression, Unreadable, is_name, plain_name};
use super::json::Json;
use super::limits::{MAX_NAME_LENGTH, MAX_PARAMETERS};
use super::number::exact;
use super::values::{constant, plain, unknown_keys};

/// One entry of a problem's `params`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// The name that expressions use.
    pub name: String,
    /// What it means, in a few words. May be empty.
    pub label: String,
    /// Its present value.
    pub value: f64,
    /// The slider's lower end, which is never above `value`.
    pub min: f64,
    /// The slider's upper end, which is never below `value`.
    pub max: f64,
    /// The slider's step, if the problem gives one.
    pub step: Option<f64>,
    /// What a derived one is, in the others.
    pub(crate) formula: Option<Expression>,
}

impl Parameter {
    /// Whether it follows other parameters. It then has no slider, and `min` and `max` are its value.
    pub fn is_derived(&self) -> bool {
        self.formula.is_some()
    }

    fn inputs(&self) -> Vec<usize> {
        self.formula.as_ref().map_or(Vec::new(), mentioned)
    }

    /// The indices of the parameters, each after those that it follows. One that leads to a circle is left out.
    pub(crate) fn in_order(parameters: &[Self]) -> Vec<usize> {
        let inputs: Vec<Vec<usize>> = parameters.iter().map(Self::inputs).collect();
        let mut order = Vec::new();
        while let Some(next) = (0..parameters.len())
            .find(|index| !order.contains(index) && inputs[*index].iter().all(|input| order.contains(input)))
        {
            order.push(next);
        }
        order
    }

    /// The value of each parameter, after `change` to those with sliders.
    pub(crate) fn values(parameters: &[Self], change: &dyn Fn(&mut [f64])) -> Vec<f64> {
        let mut values: Vec<f64> = parameters.iter().map(|parameter| parameter.value).collect();
        change(&mut values);
        for index in Self::in_order(parameters) {
            if let Some(formula) = &parameters[index].formula {
                values[index] = formula.folded(&values).at(0.0);
            }
        }
        values
    }

    /// The parameters with sliders that move an entry: those in it, and then those behind the derived ones.
    #[cfg(any(test, feature = "web"))]
    pub(crate) fn sliders_behind(parameters: &[Self], entry: &Expression) -> Vec<usize> {
        let mut found = entry.parameters();
        let mut next = 0;
        while let Some(&index) = found.get(next) {
            for input in parameters[index].inputs() {
                if !found.contains(&input) {
                    found.push(input);
                }
            }
            next += 1;
        }
        found.retain(|&index| !parameters[index].is_derived());
        found
    }
}

fn mentioned(formula: &Expression) -> Vec<usize> {
    let mut found = Vec::new();
    formula.walk(&mut |part| {
        if let Expression::Parameter(index) = part {
            found.push(*index);
        }
    });
    found
}

/// Writes `"k": 4` and `"k": "4"` as `"k": {"value": 4}`.
pub(crate) fn normalise(document: &mut Json) {
    if let Some(Json::Object(_)) = document.get("params")
        && let Json::Object(members) = document.slot("params")
    {
        for (_, value) in members {
            if matches!(value, Json::Number(_) | Json::Text(_)) {
                *value = Json::object([("value", value.clone())]);
            }
            if let Some(text) = value.get("value").and_then(Json::as_text) {
                *value.slot("value") = Json::entry(text.trim());
            }
        }
    }
}

pub(crate) fn read(document: &Json) -> Result<Vec<Parameter>, Errors> {
    let refuse = |message: &str| Err(vec![InputError::new("params", message)]);
    let members = match document.get("params") {
        None => return Ok(Vec::new()),
        Some(Json::Object(members)) if members.len() <= MAX_PARAMETERS => members,
        Some(Json::Object(_)) => {
            return refuse(&format!("there are too many; the limit is {MAX_PARAMETERS}."));
        }
        Some(_) => {
            return refuse("write an object, such as {\"k\": {\"value\": 4, \"min\": 0, \"max\": 10}}.");
        }
    };
    let mut errors = Errors::new();
    let mut parameters: Vec<Parameter> = Vec::new();
    let names: Vec<String> = members.iter().map(|(name, _)| plain_name(name)).collect();
    for (name, definition) in members {
        let path = format!("params.{}", shortened(name));
        errors.extend(unknown_keys(
            definition,
            &format!("{path}."),
            &["value", "min", "max", "step", "label"],
        ));
        let parameter = check_name(name, &parameters)
            .map_err(|message| InputError::new(&path, message))
            .and_then(|()| read_one(name, definition, &path, &names));
        parameters.extend(note(&mut errors, parameter));
    }
    if errors.is_empty() { derive(parameters).map_err(|error| vec![error]) } else { Err(errors) }
}

/// Gives the derived parameters their values.
fn derive(mut parameters: Vec<Parameter>) -> Result<Vec<Parameter>, InputError> {
    let error = |parameter: &Parameter, message: String| {
        InputError::new(&format!("params.{}.value", shortened(&parameter.name)), message)
    };
    let order = Parameter::in_order(&parameters);
    if let Some(circle) = circle(&parameters, &order) {
        let names: Vec<&str> = circle.iter().map(|&index| parameters[index].name.as_str()).collect();
        let message = format!("the definitions go in a circle: {}. Give one a number.", names.join(" → "));
        return Err(error(&parameters[circle[0]], message));
    }
    let values = Parameter::values(&parameters, &|_| {});
    for index in order {
        let (parameter, value) = (&mut parameters[index], values[index]);
        if !value.is_finite() {
            let message = "this is not a finite number at the present values of the other parameters.";
            return Err(error(parameter, message.to_owned()));
        }
        if parameter.is_derived() {
            (parameter.value, parameter.min, parameter.max, parameter.step) = (value, value, value, None);
        }
    }
    Ok(parameters)
}

/// A chain of parameters that ends where it starts, among those that have no place in the `order`.
fn circle(parameters: &[Parameter], order: &[usize]) -> Option<Vec<usize>> {
    let mut chain = vec![(0..parameters.len()).find(|index| !order.contains(index))?];
    loop {
        let next = parameters[*chain.last()?].inputs().into_iter().find(|input| !order.contains(input))?;
        let start = chain.iter().position(|&index| index == next);
        chain.push(next);
        if let Some(start) = start {
            return Some(chain.split_off(start));
        }
    }
}

/// The formula in a value that names other parameters.
fn formula(value: Option<&Json>, names: &[String]) -> Result<Option<Expression>, Unreadable> {
    let text = value.and_then(Json::as_text).filter(|text| !text.is_empty());
    let Some(text) = text.filter(|text| Expression::parse(text, &[]).is_err()) else { return Ok(None) };
    let formula = Expression::parse(text, names)?;
    if formula.has_time() {
        return Err("this cannot depend on t. Write a number, or use other parameters.".to_owned().into());
    }
    Ok(Some(formula))
}

fn check_name(name: &str, earlier: &[Parameter]) -> Result<(), String> {
    let spelling = plain_name(name);
    let fault = if !is_name(&spelling) {
        "must start with a letter, and hold only letters, digits and _".to_owned()
    } else if spelling.chars().count() > MAX_NAME_LENGTH {
        format!("is too long; the limit is {MAX_NAME_LENGTH} characters")
    } else if Expression::is_reserved(&spelling) {
        "already has a meaning in expressions. Choose another".to_owned()
    } else if earlier.iter().any(|other| plain_name(&other.name) == spelling) {
        "reads the same as another parameter's. Choose another".to_owned()
    } else {
        return Ok(());
    };
    Err(format!("the name {} {fault}.", quoted(name)))
}

fn read_one(name: &str, definition: &Json, path: &str, names: &[String]) -> Result<Parameter, InputError> {
    let error = |key: &str, message: String| InputError::new(&format!("{path}.{key}"), message);
    let number = |key: &str| {
        let written = definition.get(key).filter(|value| value.as_text() != Some(""));
        written.map(constant).transpose().map_err(|message| error(key, message))
    };
    let formula = formula(definition.get("value"), names)
        .map_err(|fault| error("value", fault.message).with_unknown_name(fault.unknown_name))?;
    let value = if formula.is_some() { Some(0.0) } else { number("value")? };
    let value = value.ok_or_else(|| error("value", "the parameter needs a value.".to_owned()))?;
    let (min, max, step) = (number("min")?, number("max")?, number("step")?);
    if let (Some(min), Some(max)) = (min, max)
        && min > max
    {
        return Err(error("min", format!("min ({}) is above max ({}). Swap them.", exact(min), exact(max))));
    }
    if step.is_some_and(|step| step <= 0.0) {
        return Err(error("step", "the step must be above zero.".to_owned()));
    }
    let reach = if value == 0.0 { 1.0 } else { value.abs() };
    Ok(Parameter {
        name: name.to_owned(),
        label: plain(definition.get("label"), MAX_NAME_LENGTH).map_err(|message| error("label", message))?,
        value,
        // The range belongs to the slider alone, so a value outside it widens it.
        min: min.unwrap_or(value - reach).clamp(f64::MIN, value),
        max: max.unwrap_or(value + reach).clamp(value, f64::MAX),
        step,
        formula,
    })
}
