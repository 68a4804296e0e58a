//! A scenario checked against its problem, with the defaults filled in.

use super::gains;
use super::run::{Controller, LookAheadEnd, Timing};
use super::scenario::{Kick, Scenario};
use crate::problem::number::{rounded, to_digits};
use crate::solver::drive::infinite;
use crate::solver::regulator::tail::Tail;
use crate::{InputError, Method, Problem, Settings, Solution, Status};

const MOST_SAMPLES: f64 = 10_000.0;
/// The most samples in a look-ahead, and in all the look-aheads of a run.
const LONGEST_LOOK_AHEAD: f64 = 1000.0;
const MOST_PLANNED: f64 = 250_000.0;
/// By default, the problem's own time has so many samples, and the look-ahead so many.
const USUAL_SAMPLES: f64 = 100.0;
const USUAL_LOOK_AHEAD: f64 = 25.0;

pub(super) struct Setting {
    /// What the controller believes. Its start is fixed, and so is its final time unless that is infinite.
    pub model: Problem,
    /// The same with the real dynamics and start, up to the end of the run. A steady disturbance is part of its drift.
    pub plant: Problem,
    /// The model's steady feedback and cost to go, or why there are none.
    pub tail: Result<Tail, String>,
    /// The model's optimum, if it was needed.
    pub optimum: Option<Solution>,
    pub timing: Timing,
    pub kicks: Vec<Kick>,
    pub noise: Vec<f64>,
    pub seed: u64,
}

impl Setting {
    /// The inner error is a solve that had to find the start or the final time, and did not.
    pub fn new(problem: &Problem, scenario: &Scenario) -> Result<Result<Self, Box<Solution>>, InputError> {
        let (n, t0) = (problem.states(), problem.t0);
        let controller = scenario.choice("controller", &["open-loop", "lqr", "mpc"])?.unwrap_or(2);
        let controller = [Controller::OpenLoop, Controller::Lqr, Controller::Mpc][controller];
        let end = scenario.choice("end", &["none", "qf", "riccati", "fixed"])?;
        let (sample, horizon, duration) =
            (scenario.time("sample")?, scenario.time("horizon")?, scenario.time("duration")?);
        let (kicks, noise, seed) = (scenario.kicks(n)?, scenario.vector("noise", n)?, scenario.seed()?);
        let (disturbance, real) = (scenario.vector("disturbance", n)?, real_plant(problem, scenario)?);

        let mut model = Problem { settings: Settings::default(), ..problem.clone() };
        let is_open = problem.free_time.is_some() || problem.is_start_free.contains(&true);
        let is_needed =
            is_open || controller == Controller::OpenLoop || (problem.is_infinite && duration.is_none());
        // A grid of the user's has a control of its own to replay; the paper's method has none.
        let solved = if problem.settings.method == Method::Auto { problem } else { &model };
        let optimum = is_needed.then(|| crate::solve(solved));
        let best = optimum.as_ref().filter(|optimum| optimum.status == Status::Solved);
        if is_open {
            let Some(fixed) = best.and_then(|best| fixed_at(&model, best)) else {
                return Ok(Err(optimum.unwrap_or_default().into()));
            };
            model = fixed;
        }
        let tail = steady_feedback(&model);
        let end = end.unwrap_or(if model.is_infinite && model.qf.is_zero() && tail.is_ok() { 2 } else { 1 });
        let end = [LookAheadEnd::None, LookAheadEnd::Qf, LookAheadEnd::Riccati, LookAheadEnd::Fixed][end];
        let own_time =
            if model.is_infinite { settling_time(&model, tail.as_ref().ok()) } else { model.tf - t0 };
        let shown = best.map_or(0.0, |best| best.t[best.t.len() - 1] - t0);
        let duration = duration.unwrap_or(if model.is_infinite { own_time.max(shown) } else { own_time });
        if !model.is_infinite && duration > own_time * (1.0 + 1e-9) {
            return Err(InputError::new(
                "duration",
                format!("a run ends with the problem, after {} at the most.", rounded(own_time)),
            ));
        }
        let usual = || to_digits(own_time / USUAL_SAMPLES, 1);
        let sample = sample
            .unwrap_or_else(|| usual().min(horizon.unwrap_or(f64::INFINITY)).max(duration / MOST_SAMPLES));
        // A look-ahead that cannot see the problem's end would not make for it.
        let usual = if model.has_end() { own_time } else { USUAL_LOOK_AHEAD * own_time / USUAL_SAMPLES };
        let steps = horizon.map_or(
            (usual / sample * (1.0 - 1e-9))
                .ceil()
                .min(2.0 * USUAL_SAMPLES)
                .min((MOST_PLANNED * sample / duration).floor() - 1.0),
            |time| time / sample,
        );
        let timing = Timing { controller, sample, horizon: steps.round().max(1.0) * sample, end, duration };
        check_work(&timing, t0)?;
        if let Some(kick) = kicks.iter().find(|kick| kick.time < t0) {
            return Err(InputError::new(
                "kicks",
                format!("the kick at {} is before the start.", rounded(kick.time)),
            ));
        }

        let tf =
            if !model.is_infinite && duration >= own_time * (1.0 - 1e-9) { model.tf } else { t0 + duration };
        let real = if real.free_time.is_some() { real.with_final_time(model.tf) } else { Some(real) };
        let real = real.filter(|real| real.is_infinite || (real.t0 <= t0 && tf <= real.tf));
        let real =
            real.ok_or_else(|| InputError::new("plant", "these values change the horizon. Change others."))?;
        let start = |i: usize| if problem.is_start_free[i] { model.x0[i] } else { real.x0[i] };
        let mut switch_times = [&model.switch_times[..], &real.switch_times].concat();
        crate::sorting::sort_by_number(&mut switch_times, |&time| time);
        switch_times.dedup();
        switch_times.retain(|&time| time < tf);
        let (x0, c) = ((0..n).map(start).collect(), real.c.plus(&disturbance, 1.0));
        let plant = Problem { tf, x0, switch_times, a: real.a, b: real.b, c, ..model.clone() };
        Ok(Ok(Self { model, plant, tail, optimum, timing, kicks, noise, seed }))
    }

    pub fn samples(&self) -> usize {
        samples(&self.timing) as usize
    }
}

/// The last may be cut short.
fn samples(timing: &Timing) -> f64 {
    (timing.duration / timing.sample * (1.0 - 1e-9)).ceil().max(1.0)
}

fn real_plant(problem: &Problem, scenario: &Scenario) -> Result<Problem, InputError> {
    let mut real = problem.clone();
    for (name, value) in scenario.plant()? {
        real = real.with_parameter(&name, value).map_err(|error| {
            InputError::new(
                "plant",
                if error.field() == "params" { error.message().to_owned() } else { error.to_string() },
            )
        })?;
    }
    Ok(real)
}

/// The problem with the start and the final time of its optimum.
fn fixed_at(problem: &Problem, best: &Solution) -> Option<Problem> {
    let last = best.t.len() - 1;
    let timed =
        if problem.free_time.is_some() { problem.with_final_time(best.t[last])? } else { problem.clone() };
    Some(Problem { free_time: None, ..started_at(timed, &best.x[0]) })
}

/// The problem with a fixed start, to which a periodic one has to return.
pub(crate) fn started_at(mut problem: Problem, start: &[f64]) -> Problem {
    if problem.periodic {
        problem.xf = start.iter().copied().map(Some).collect();
    }
    Problem { periodic: false, x0: start.to_vec(), is_start_free: vec![false; start.len()], ..problem }
}

/// On an infinite horizon, a plant that is not stabilisable may still have one for its own start.
fn steady_feedback(model: &Problem) -> Result<Tail, String> {
    gains::require_weight(model).map_err(|_| "R is singular.".to_owned())?;
    let for_its_start =
        |reason| model.is_infinite.then(|| infinite::finite_tail(model).ok()).flatten().ok_or(reason);
    gains::regulator(model).map(|regulator| Tail::new(model, regulator)).or_else(for_its_start)
}

/// How long the feedback without bounds takes, so that the defaults stay put while a bound is moved.
fn settling_time(model: &Problem, tail: Option<&Tail>) -> f64 {
    let rate = Some(model.a.dense_at(model.t0).fastest_rate()).filter(|&rate| rate > 0.0).unwrap_or(1.0);
    infinite::rounded_up(tail.map_or(8.0 / rate, |tail| infinite::natural_length(model, tail)))
}

fn check_work(timing: &Timing, t0: f64) -> Result<(), InputError> {
    let (samples, steps) = (samples(timing), (timing.horizon / timing.sample).round());
    let longest = LONGEST_LOOK_AHEAD.min(MOST_PLANNED / samples).floor();
    let (key, message) = if samples > MOST_SAMPLES {
        (
            "sample",
            format!(
                "the run would take {} samples, and the limit is {MOST_SAMPLES}. Lengthen the sample.",
                rounded(samples)
            ),
        )
    } else if timing.controller == Controller::Mpc && steps > longest {
        let steps = rounded(steps);
        (
            "horizon",
            format!(
                "the look-ahead has {steps} samples, and in a run of this length the limit is {longest}. Shorten it."
            ),
        )
    } else if let Some((key, _)) = [("duration", timing.duration), ("sample", timing.sample)]
        .into_iter()
        .find(|(_, time)| !(1e-9 * t0.abs().max(1e-90)..1e100).contains(time))
    {
        (key, "this is out of the range of the problem's times.".to_owned())
    } else {
        return Ok(());
    };
    Err(InputError::new(key, message))
}
