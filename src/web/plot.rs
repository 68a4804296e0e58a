//! The panels of a solution, for www/plots.

use std::rc::Rc;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::plot_canvas::{PlotCanvas, pen};
use super::read_problem;
use crate::plot::curves::Curves;
use crate::plot::drag::{Drag, Grip};
use crate::plot::draw::Sheet;
use crate::plot::panel::{Extra, Framing, Hold, Kind, Overlay, Subject, View};
use crate::plot::range::Range;
use crate::plot::reading::{Reading, between_rows};
use crate::plot::trace::{Column, Trace};
use crate::plot::trial::Trial;
use crate::problem::keys::Field;

/// A solution, copied in once and ready to be drawn any number of times.
#[wasm_bindgen]
pub struct PlotSolution(Rc<Curves>);

#[wasm_bindgen]
impl PlotSolution {
    /// Takes a `FlatSolution`.
    #[wasm_bindgen(constructor)]
    pub fn new(solution: &JsValue) -> Result<Self, JsValue> {
        Ok(Self(Rc::new(Curves::new(super::flat::from_js(solution)?))))
    }

    /// The point masses on the state bounds and those on the constraints, as the plots show them.
    pub fn masses(&self, problem: &str) -> Result<JsValue, JsValue> {
        let curves = self.as_shown(problem)?;
        super::value(&(&curves.state_measures.masses, &curves.constraint_measures.masses))
    }

    fn as_shown(&self, problem: &str) -> Result<Rc<Curves>, JsValue> {
        Ok(Subject::new(read_problem(problem)?, Rc::clone(&self.0)).curves)
    }

    /// A few hundred points of one state or control, as a time and a value in turn. None if there is no such curve.
    pub fn outline(&self, is_control: bool, index: usize) -> Vec<f64> {
        let trace = (if is_control { &self.0.controls } else { &self.0.states }).get(index);
        let points = |trace: &Trace| {
            trace.thinned(Range::ALL, 200).into_iter().flat_map(|row| trace.point(row)).collect()
        };
        trace.map(points).unwrap_or_default()
    }
}

/// What a panel keeps from one drawing to the next.
#[derive(Default)]
struct Memory {
    framing: Framing,
    readings: Vec<Reading>,
}

/// A problem, its solution and a view of them. Panels are named as in `PanelId`.
#[wasm_bindgen]
pub struct PlotBoard {
    subject: Subject,
    panels: [Memory; Kind::ALL.len()],
}

/// `HandlePlace` in www/plots/drawn.ts.
#[derive(Serialize)]
struct HandlePlace<'a> {
    grip: &'static str,
    index: usize,
    name: &'a str,
    time: f64,
    value: f64,
    factor: f64,
    lane: usize,
    level: bool,
    sideways: bool,
    beside: f64,
    colour: String,
}

fn find_panel(name: &str) -> Result<(usize, Kind), JsValue> {
    let slot = Kind::ALL.iter().position(|(known, _)| *known == name);
    slot.map(|slot| (slot, Kind::ALL[slot].1)).ok_or_else(|| JsError::new("there is no such panel").into())
}

fn words(list: &str) -> Vec<String> {
    list.split(' ').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

#[wasm_bindgen]
impl PlotBoard {
    /// Takes the problem's JSON text.
    #[wasm_bindgen(constructor)]
    pub fn new(problem: &str, solution: &PlotSolution) -> Result<Self, JsValue> {
        Ok(Self {
            subject: Subject::new(read_problem(problem)?, Rc::clone(&solution.0)),
            panels: Default::default(),
        })
    }

    /// Shows another solution, with no overlays or extras. The axes carry over while the problem keeps its title
    /// and its names.
    pub fn update(&mut self, problem: &str, solution: &PlotSolution) -> Result<(), JsValue> {
        let (new, old) = (read_problem(problem)?, &self.subject.problem);
        if new.title() != old.title()
            || new.state_names != old.state_names
            || new.control_names != old.control_names
        {
            self.refit();
        }
        let view = std::mem::take(&mut self.subject.view);
        let (trials, cursor) = (std::mem::take(&mut self.subject.trials), self.subject.cursor);
        self.subject = Subject { view, trials, cursor, ..Subject::new(new, Rc::clone(&solution.0)) };
        Ok(())
    }

    fn refit(&mut self) {
        self.panels.iter_mut().for_each(|panel| panel.framing = Framing::default());
    }

    /// Draws the solution of another problem behind.
    pub fn overlay(
        &mut self,
        problem: &str,
        solution: &PlotSolution,
        label: String,
        pinned: bool,
    ) -> Result<(), JsValue> {
        self.subject.overlays.push(Overlay { label, pinned, curves: solution.as_shown(problem)? });
        Ok(())
    }

    /// Adds a curve to a time panel.
    pub fn extra(
        &mut self,
        panel: &str,
        component: usize,
        label: String,
        t: Vec<f64>,
        values: Vec<f64>,
        style: &[f64],
    ) {
        if let Ok((_, Kind::Time(quantity))) = find_panel(panel) {
            let trace = Trace::graph(Column::new(t), values);
            self.subject.extras.push(Extra { quantity, component, label, trace, pen: pen(style) });
        }
    }

    /// Sets the view and fits the axes afresh. The lists are ids with spaces between; a zoom of NaN is none.
    #[wasm_bindgen(js_name = setView)]
    pub fn set_view(
        &mut self,
        hidden: &str,
        phase: &str,
        start: f64,
        end: f64,
        law: bool,
        guides: Option<bool>,
    ) {
        let zoom = (start < end).then(|| Range::new(start, end));
        self.subject.view = View { hidden: words(hidden), zoom, phase: words(phase), law, guides };
        self.refit();
    }

    /// Sets the time of the reachable set.
    #[wasm_bindgen(js_name = setCursor)]
    pub fn set_cursor(&mut self, time: Option<f64>) {
        self.subject.cursor = time;
    }

    /// The times at which the plot of cost against final time wants a `Trial`.
    #[wasm_bindgen(js_name = finalTimesToTry)]
    pub fn final_times_to_try(&self) -> Vec<f64> {
        self.subject.final_times_to_try()
    }

    /// Takes a list of `Trial`s.
    #[wasm_bindgen(js_name = setTrials)]
    pub fn set_trials(&mut self, trials: JsValue) -> Result<(), JsValue> {
        self.subject.trials = serde_wasm_bindgen::from_value::<Vec<Trial>>(trials)?;
        Ok(())
    }

    /// Draws a panel, with its lanes as they were if `steady`, and its axes too if `held`. Returns its layout and legend, and its handles.
    pub fn draw(
        &mut self,
        panel: &str,
        canvas: &mut PlotCanvas,
        steady: bool,
        held: bool,
    ) -> Result<JsValue, JsValue> {
        let (slot, kind) = find_panel(panel)?;
        let memory = &mut self.panels[slot];
        memory.framing.hold = match (held, steady) {
            (true, _) => Hold::Everything,
            (_, true) => Hold::Lanes,
            _ => Hold::Nothing,
        };
        let panel = self.subject.panel(kind, &mut memory.framing);
        memory.readings = panel.readings;
        let handles = panel.handles.iter().map(|handle| HandlePlace {
            grip: handle.grip.key(),
            index: handle.index,
            name: &handle.name,
            time: handle.time,
            value: handle.value,
            factor: handle.factor,
            lane: handle.lane,
            level: handle.level,
            sideways: handle.sideways,
            beside: handle.beside,
            colour: canvas.theme().css_colour(handle.ink),
        });
        let handles: Vec<HandlePlace> = handles.collect();
        super::value(&(canvas.show(&panel.figure), handles))
    }

    /// The values at `time` of the toggles in a panel's legend, or of the phase portrait's two axes.
    pub fn read(&self, panel: &str, time: f64) -> Result<Vec<f64>, JsValue> {
        Ok(self.panels[find_panel(panel)?.0].readings.iter().map(|reading| reading.at(time)).collect())
    }

    /// t0 and the solution's final time.
    pub fn horizon(&self) -> Vec<f64> {
        vec![self.subject.problem.t0, self.subject.problem.tf]
    }

    /// The `Offer` of www/plots/view.ts.
    pub fn offer(&self) -> Result<JsValue, JsValue> {
        super::value(&self.subject.offer())
    }

    /// Whether the curves are only a direction in which the cost falls.
    #[wasm_bindgen(js_name = isDirection)]
    pub fn is_direction(&self) -> bool {
        self.subject.is_direction()
    }

    /// One component of `x`, `u`, `c`, `x_ref`, an end point or a bound, at `time`. It is not finite if there is none.
    pub fn value(&self, field: &str, index: usize, time: f64) -> f64 {
        let Subject { problem, curves, .. } = &self.subject;
        let along = |traces: &[Trace]| traces.get(index).map(|trace| between_rows(trace, time));
        let value = match field {
            "x" => along(&curves.states),
            "u" => along(&curves.controls),
            "x_ref" if problem.x_ref.is_zero() => None,
            _ => Field::named(field).map(|field| problem.value(field, index, time)),
        };
        value.unwrap_or(f64::NAN)
    }

    /// The least and the greatest finite [`value`](Self::value) at even steps through the horizon.
    pub fn extent(&self, field: &str, index: usize) -> Vec<f64> {
        const STEPS: u8 = 120;
        let horizon = Range::new(self.subject.problem.t0, self.subject.problem.tf);
        let values =
            (0..=STEPS).map(|k| self.value(field, index, horizon.at(f64::from(k) / f64::from(STEPS))));
        let Range { low, high } = values.fold(Range::EMPTY, Range::with);
        vec![low, high]
    }

    /// The id and name of each state and control.
    pub fn coordinates(&self) -> Result<JsValue, JsValue> {
        super::value(&self.subject.phase_choices())
    }

    /// The ids of the phase portrait's axes.
    #[wasm_bindgen(js_name = phaseAxes)]
    pub fn phase_axes(&self) -> Result<JsValue, JsValue> {
        super::value(&self.subject.phase_axes().to_vec())
    }

    /// Takes hold of an entry of the problem at `time`.
    pub fn grab(&self, grip: &str, index: usize, time: f64) -> Option<PlotDrag> {
        Some(PlotDrag(Drag { problem: self.subject.problem.clone(), grip: Grip::named(grip)?, index, time }))
    }

    /// The panels named in `panels`, with spaces between, as they are now framed.
    pub fn sheet(&self, title: &str, panels: &str) -> PlotSheet {
        let figure = |(slot, kind): (usize, Kind)| {
            self.subject.panel(kind, &mut self.panels[slot].framing.clone()).figure
        };
        PlotSheet(Sheet::new(
            title,
            self.subject.curves.outcome(),
            words(panels).iter().filter_map(|name| find_panel(name).ok()).map(figure).collect(),
        ))
    }
}

/// A bound, an end point or a waypoint in the reader's hand.
#[wasm_bindgen]
pub struct PlotDrag(Drag);

#[wasm_bindgen]
impl PlotDrag {
    /// The `PlotEdit` that brings it nearest to `target` and the value that it then has, or null.
    pub fn towards(&self, target: f64, precision: f64) -> Result<JsValue, JsValue> {
        super::value(&self.0.towards(target, precision))
    }
}

/// Figures laid out for export.
#[wasm_bindgen]
pub struct PlotSheet(Sheet);

#[wasm_bindgen]
impl PlotSheet {
    /// The width and the height in CSS pixels.
    pub fn size(&self) -> Vec<f64> {
        self.0.size().to_vec()
    }

    /// As an SVG document.
    pub fn svg(&self) -> String {
        crate::plot::svg::to_svg(&self.0)
    }

    /// Draws it on a canvas of its own size.
    pub fn draw(&self, canvas: &mut PlotCanvas) {
        crate::plot::paint_sheet(&self.0, canvas);
    }
}
