//! Working a step out with the solver: its numbers, its answer and its finished texts.

use super::findings::{Findings, Found};
use super::mistake::{Mistake, Mistakes};
use super::question::{Answer, Kind, valued};
use super::step::{EXPLAIN, Step, Words};
use super::subject::Subject;
use super::wording::{filled, rounded};
use crate::problem::number::exact;
use crate::{InputError, Problem};

/// A step with all that the solver adds to it.
#[derive(Clone, Debug)]
pub struct Worked {
    /// The texts, with "?" for each number that has no value.
    pub words: Words,
    /// The step's `numbers`, in order.
    pub numbers: Vec<(String, Option<f64>)>,
    /// For a number or a slider question, unless a fault says why not.
    pub answer: Option<Answer>,
    /// Why a number or the answer is missing.
    pub faults: Vec<Mistake>,
    pub(super) explained: Subject,
}

impl Worked {
    /// The problem of `explain`, with a slider question's parameter at its answer.
    pub fn explained(&self) -> Result<Problem, InputError> {
        self.explained.problem()
    }
}

impl Step {
    /// The problem of a part, counted from 0.
    pub fn problem(&self, part: usize) -> Result<Problem, InputError> {
        self.parts[part].subject.problem()
    }

    /// What a part shows, as the keys and values of a link.
    pub fn view(&self, part: usize) -> Vec<(String, String)> {
        self.parts[part].view.members().iter().map(|(key, value)| (key.clone(), value.as_typed())).collect()
    }

    /// The right choice, counted from 1, if the question is one.
    pub fn right_choice(&self) -> Option<usize> {
        if let Kind::Choice(right) = self.kind { Some(right) } else { None }
    }

    /// The share by which a drawing may cost more than the optimum, if the question asks for one.
    pub fn draw_share(&self) -> Option<f64> {
        if let Kind::Draw { within } = self.kind { Some(within) } else { None }
    }

    /// The texts, with "…" for each number that needs the solver.
    pub fn words(&self) -> Words {
        self.worded(&|_| "…".to_owned())
    }

    /// `solved` gives the text of each of `numbers`, and after them that of the answer.
    fn worded(&self, solved: &dyn Fn(usize) -> String) -> Words {
        let mut words = self.words.clone();
        let Words { title, question, choices, texts } = &mut words;
        for text in [title, question].into_iter().chain(choices).chain(texts) {
            *text = filled(text, &mut |name, _| {
                let varied =
                    self.varied.iter().find(|(known, _)| known == name).map(|(_, value)| exact(*value));
                let answer = (name == "answer" && self.has_answer()).then_some(self.numbers.len());
                varied.or_else(|| {
                    self.numbers.iter().position(|number| number.name == name).or(answer).map(solved)
                })
            });
        }
        words
    }

    /// Solves what the step needs.
    pub fn work(&self) -> Worked {
        let mut faults = Mistakes::default();
        let (mut found, mut answer) = (Vec::<Found>::new(), None);
        let mut explained = self.parts[EXPLAIN].subject.clone();
        let mut findings: Option<(&Subject, Result<Findings, String>)> = None;
        for part in 0..=EXPLAIN {
            if let (EXPLAIN, Kind::Slider(search)) = (part, &self.kind) {
                let moved = |value: f64| {
                    let mut subject = explained.clone();
                    subject.set(&search.name, value.into(), &self.asked).ok().map(|()| subject)
                };
                // The condition does not hold where there is no such problem, as with a start outside its bounds.
                let holds = |value| match moved(value)?.problem() {
                    Ok(problem) => Findings::new(problem).satisfy(&search.condition, &found),
                    Err(_) => Some(false),
                };
                match search.edge(self.digits, &holds) {
                    Ok((edge, stop)) => {
                        answer = Some(edge);
                        explained = moved(stop).filter(|_| self.moves_slider).unwrap_or(explained);
                    }
                    Err(why) => drop(faults.note(valued(&Err(why), &self.asked))),
                }
            }
            let subject = if part == EXPLAIN { &explained } else { &self.parts[part].subject };
            if findings.as_ref().is_none_or(|(last, _)| last.document != subject.document) {
                let problem = subject.problem().map_err(|error| error.to_string());
                findings = Some((&self.parts[part].subject, problem.map(Findings::new)));
            }
            let Some((_, findings)) = &findings else { continue };
            let value =
                |reading, found: &[Found]| findings.as_ref().map_err(String::clone)?.value(reading, found);
            for number in self.numbers.iter().filter(|number| number.part == part) {
                let reading = value(&number.reading, &found);
                faults.note(valued(&reading, &number.place));
                found.push(reading);
            }
            if let (EXPLAIN, Kind::Number { reading, within }) = (part, &self.kind) {
                let value = faults.note(valued(&value(reading, &found), &self.asked));
                answer = value.map(|value| Answer::number(value, *within, self.digits));
            }
        }
        let values = found.into_iter().map(Result::ok);
        let numbers: Vec<_> = self.numbers.iter().map(|number| number.name.clone()).zip(values).collect();
        let words = self.worded(&|index| {
            let printed = match numbers.get(index) {
                Some((_, value)) => value.map(|value| rounded(value, self.digits)),
                None => answer.as_ref().map(|answer| answer.printed.clone()),
            };
            printed.unwrap_or("?".to_owned())
        });
        Worked { words, numbers, answer, faults: faults.0, explained }
    }

    /// The first mistake in the step's problems, or else the faults of its work.
    pub(super) fn check(&self) -> Vec<Mistake> {
        for part in &self.parts {
            if let Err(error) = part.subject.problem() {
                return vec![part.subject.blame(&error)];
            }
        }
        let mut faults = self.work().faults;
        if let (Kind::Draw { .. }, Ok(problem)) = (&self.kind, self.problem(0))
            && let Err(why) = Findings::new(problem).optimum()
        {
            faults.push(self.asked.mistake(&format!("there is no optimum to beat: {why}.")));
        }
        faults
    }
}
