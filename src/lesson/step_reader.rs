//! From the table of a step to the step, with every mistake on the way.

use super::mistake::{Mistake, Mistakes};
use super::node::{Node, Value};
use super::proofread::proofread;
use super::question::{self, Kind};
use super::reading::{Scope, Term};
use super::step::{EXPLAIN, Number, PARTS, Part, Step, Words};
use super::stops::{Pick, Stops, tidy};
use super::subject::{Subject, setting, slider};
use super::view;
use super::wording::filled;
use crate::Parameter;
use crate::problem::expression::{Expression, is_name};
use crate::problem::json::Json;
use crate::problem::limits::{MAX_LESSON_WORK, MAX_PARAMETERS};
use crate::problem::number::exact;
use crate::problem::values::constant;

const DEFAULT_DIGITS: usize = 3;

/// The work that reading a problem counts for, beside its length.
const READING_WORK: usize = 20_000;

/// The names in `vary`, with their values.
type Varied = Vec<(String, f64)>;

/// What the steps of one lesson share while they are read.
pub(super) struct Reader<'a> {
    pub source: &'a str,
    pub pick: Pick<'a>,
    pub mistakes: Mistakes,
    pub doubts: Mistakes,
    pub work: usize,
}

impl Reader<'_> {
    /// A short text can ask for many copies of a long problem.
    fn spend(&mut self, work: usize, node: &Node) -> Option<()> {
        let was_within = self.work <= MAX_LESSON_WORK;
        self.work = self.work.saturating_add(work);
        if was_within && self.work > MAX_LESSON_WORK {
            self.mistakes.add(node.place.mistake("the lesson is too long from here on. Split it in two."));
        }
        (self.work <= MAX_LESSON_WORK).then_some(())
    }

    /// The outer `None` is for a mistake.
    pub fn subject(&mut self, table: &Node) -> Option<Option<Subject>> {
        self.spend(table.get("problem").map_or(0, |_| READING_WORK), table)?;
        self.mistakes.note(Subject::read(table, self.source))
    }

    fn sliders(&mut self, subject: &Subject, table: &Node) -> Option<Vec<Parameter>> {
        self.spend(READING_WORK + subject.size, table)?;
        self.mistakes.note(subject.parameters())
    }

    /// `shared` is the lesson's own problem, as `subject` gave it.
    pub fn step(&mut self, table: &Node, shared: Option<Option<&Subject>>) -> Option<Step> {
        let keys = ["title", "preset", "problem", "sliders", "vary", "digits", "predict", "try", "explain"];
        table.refuse_other_keys(&keys, &mut self.mistakes);
        let tables = PARTS.map(|name| self.part_table(table, name));
        let mut words = Words { title: self.text(table, "title"), ..Words::default() };
        for (text, part) in words.texts.iter_mut().zip(tables) {
            *text = part.map(|part| self.text(part, "text")).unwrap_or_default();
        }
        let tables = [tables[0]?, tables[1]?, tables[2]?];
        let predict = tables[0];
        words.question = self.text(predict, "question");
        let asked = self.mistakes.note(question::chosen(predict));
        let digits =
            table.get("digits").and_then(|node| self.mistakes.note(node.count(6, "a number of digits")));

        let missing = || table.place.mistake("add a preset or a problem, here or at the top.");
        let subject = match self.subject(table)? {
            Some(own) => own,
            None => self.mistakes.note(shared?.ok_or_else(missing))?.clone(),
        };
        let (mut parameters, mut settings) = (Vec::new(), Vec::new());
        let listed = table.get("sliders").and_then(|list| self.mistakes.note(list.texts()));
        for (name, place) in listed.unwrap_or_default() {
            let is_parameter = self.mistakes.note(subject.is_parameter(name, place)) == Some(true);
            if is_parameter { &mut parameters } else { &mut settings }.push(name.to_owned());
        }
        let (parts, varied) = self.parts(table, tables, subject)?;

        let asked = asked?;
        let has_readings = tables.iter().any(|part| part.get("numbers").is_some());
        let (mut numbers, mut kind) = (Vec::new(), None);
        if has_readings || matches!(asked.name.as_str(), "number" | "slider") {
            let sliders = self.sliders(&parts[0].subject, table)?;
            let mut scope = Scope::new(&sliders);
            for (part, part_table) in tables.into_iter().enumerate() {
                if part == EXPLAIN && asked.name == "slider" {
                    kind = Some(Kind::slider(predict, asked, &scope, &sliders));
                }
                self.numbers(part, part_table, &mut scope, &varied, &mut numbers)?;
            }
            if asked.name == "number" {
                kind = Some(Kind::number(predict, asked, &scope));
            }
        }
        let kind = kind.unwrap_or_else(|| {
            if asked.name == "draw" { Kind::draw(asked) } else { Kind::choice(predict, asked) }
        });
        let kind = self.mistakes.note(kind)?;
        let mut moves_slider = false;
        if let Kind::Slider(search) = &kind {
            parameters.extend(Some(search.name.clone()).filter(|name| !parameters.contains(name)));
            moves_slider = tables[EXPLAIN].get("set").and_then(|set| set.get(&search.name)).is_none();
        }
        words.choices =
            asked.texts().unwrap_or_default().iter().map(|(text, _)| (*text).to_owned()).collect();
        let (asked, digits) = (asked.place.clone(), digits.unwrap_or(DEFAULT_DIGITS));
        let lines = [table, predict, tables[1], tables[2]].map(|table| table.place.line);
        let step = Step {
            parameters,
            settings,
            varied,
            words,
            kind,
            asked,
            parts,
            numbers,
            digits,
            moves_slider,
            lines,
        };
        proofread(&step, table, self.source, [&mut self.mistakes, &mut self.doubts]);
        Some(step)
    }

    pub fn text(&mut self, table: &Node, key: &str) -> String {
        self.mistakes.note(table.needed_text(key)).unwrap_or_default().to_owned()
    }

    fn part_table<'n>(&mut self, step: &'n Node, name: &str) -> Option<&'n Node> {
        let Some(part @ Node { value: Value::Table, .. }) = step.get(name) else {
            self.mistakes.add(
                step.place.mistake(&format!("this step has no [steps.{name}]. Add that line, and a text.")),
            );
            return None;
        };
        let mut keys = vec!["text", "set", "show", "numbers"];
        if name == PARTS[0] {
            keys.extend([
                "question", "choices", "answer", "number", "slider", "least", "most", "within", "draw",
            ]);
        }
        part.refuse_other_keys(&keys, &mut self.mistakes);
        Some(part)
    }

    /// Each part's problem and view, and the values of `vary`.
    fn parts(
        &mut self,
        step: &Node,
        tables: [&Node; 3],
        mut subject: Subject,
    ) -> Option<(Vec<Part>, Varied)> {
        let (mut parts, mut varied) = (Vec::new(), Vec::new());
        let mut view = Json::Object(Vec::new());
        if tables[0].get("draw").is_some() {
            *view.slot("exhibit") = "draw".into();
        }
        let ranges = step.entries("vary", &mut self.mistakes);
        let follows_vary =
            |entry: &Node| !ranges.is_empty() && entry.text().is_ok_and(|text| text.contains('@'));
        for table in tables {
            let set = table.entries("set", &mut self.mistakes);
            self.spend(subject.size * (1 + set.len()), step)?;
            for entry in set.iter().filter(|entry| !follows_vary(entry)) {
                self.mistakes
                    .note(setting(entry).and_then(|value| subject.set(&entry.name, value, &entry.key_place)));
            }
            if parts.is_empty() && !ranges.is_empty() {
                self.spend(subject.size * ranges.len(), step)?;
                let sliders = self.sliders(&subject, step)?;
                for range in ranges {
                    varied.push((
                        range.name.clone(),
                        self.mistakes.note(vary(range, &sliders, self.pick, &mut subject))?,
                    ));
                }
            }
            for entry in set.iter().filter(|entry| follows_vary(entry)) {
                let value = with_varied(entry, &varied);
                self.mistakes.note(value.and_then(|value| subject.set(&entry.name, value, &entry.key_place)));
            }
            view::extend(&mut view, table, &mut self.mistakes, &mut self.doubts);
            parts.push(Part { subject: subject.clone(), view: view.clone() });
        }
        Some((parts, varied))
    }

    fn numbers(
        &mut self,
        part: usize,
        table: &Node,
        scope: &mut Scope,
        varied: &[(String, f64)],
        numbers: &mut Vec<Number>,
    ) -> Option<()> {
        for entry in table.entries("numbers", &mut self.mistakes) {
            let name = &entry.name;
            let is_taken = numbers.iter().any(|other| other.name == *name)
                || varied.iter().any(|(other, _)| other == name);
            let reading = if numbers.len() == MAX_PARAMETERS {
                Err(entry.key_place.mistake(&format!("a step has at most {MAX_PARAMETERS} numbers.")))
            } else if is_taken || name == "answer" || Expression::is_reserved(name) {
                Err(entry.key_place.mistake("this name has a meaning already. Choose another."))
            } else if !is_name(name) {
                Err(entry
                    .key_place
                    .mistake("a name starts with a letter, and holds only letters, digits and _."))
            } else {
                question::reading(entry, scope)
            };
            let reading = self.mistakes.note(reading)?;
            scope.add(name, Term::Number(numbers.len()));
            numbers.push(Number { name: name.clone(), part, reading, place: entry.place.clone() });
        }
        Some(())
    }
}

/// Gives a parameter its value in a range of `vary`, and returns that.
fn vary(range: &Node, sliders: &[Parameter], pick: Pick, subject: &mut Subject) -> Result<f64, Mistake> {
    let parameter = slider(sliders, &range.name, &range.place)?;
    let Some(value) = Stops::of(parameter).picked(range, pick)? else { return Ok(parameter.value) };
    subject.set(&range.name, value.into(), &range.place)?;
    Ok(value)
}

/// A value of `set` that names some of `vary`. It is a number, or else the parameter would lose its slider.
fn with_varied(entry: &Node, varied: &[(String, f64)]) -> Result<Json, Mistake> {
    let text = filled(entry.text()?, &mut |name, _| {
        varied.iter().find(|(known, _)| known == name).map(|(_, value)| format!("({})", exact(*value)))
    });
    if text.contains('@') {
        return entry.refuse("only a name in vary can follow @ here.");
    }
    constant(&Json::Text(text))
        .map(|value| tidy(value).into())
        .map_err(|message| entry.place.mistake(&message))
}
