use lqsplit::{Method, Problem, Settings};
use serde_json::Value;

pub const PAPER_CASES: [&str; 4] = ["oscillator-1", "oscillator-2", "spring-mass-1", "spring-mass-2"];

pub fn read(path: &str) -> String {
    std::fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).expect(path)
}

pub fn case(id: &str) -> Problem {
    Problem::from_json(&read(&format!("tests/data/cases/{id}.json"))).unwrap()
}

pub fn answer(id: &str) -> Value {
    serde_json::from_str::<Value>(&read("tests/data/answers.json")).unwrap()[id].take()
}

pub fn with(problem: &Problem, change: impl FnOnce(&mut Settings)) -> Problem {
    let mut settings = problem.settings().clone();
    change(&mut settings);
    problem.with_settings(settings).unwrap()
}

pub fn paper(problem: &Problem) -> Problem {
    with(problem, |settings| settings.method = Method::Paper)
}

/// Whether `value`, rounded as `printed` is, gives `printed`.
pub fn rounds_to(value: f64, printed: &str) -> bool {
    let (mantissa, exponent) = printed.split_once('e').unwrap_or((printed, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    let unit = 10f64.powi(exponent.parse::<i32>().unwrap() - decimals);
    (value - printed.parse::<f64>().unwrap()).abs() <= 0.5 * unit
}

pub fn near(value: f64, expected: f64, tolerance: f64) -> bool {
    (value - expected).abs() <= tolerance
}

pub fn peak(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().inspect(|value| assert!(!value.is_nan())).map(f64::abs).fold(0.0, f64::max)
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    peak(a.iter().zip(b).map(|(a, b)| a - b))
}
