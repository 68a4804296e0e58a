//! A lesson as the page gets it. src/web/lesson.rs has the shapes.

use super::mistake::Mistake;
use super::question::Kind;
use super::read::Lesson;
use super::step::{EXPLAIN, Step, Words};
use super::work::Worked;
use crate::problem::json::Json;

fn texts(texts: &[String]) -> Json {
    texts.iter().map(String::as_str).collect()
}

fn words(Words { title, question, choices, texts: parts }: &Words) -> Json {
    Json::object([
        ("title", title.as_str().into()),
        ("question", question.as_str().into()),
        ("choices", texts(choices)),
        ("texts", texts(parts)),
    ])
}

/// With offsets in the UTF-16 of `source`.
pub(crate) fn mistakes(mistakes: &[Mistake], source: &str) -> Json {
    let offset = |bytes: usize| source.get(..bytes).map_or(0, |before| before.encode_utf16().count()).into();
    let one = |Mistake { line, span, message }: &Mistake| {
        Json::object([
            ("line", (*line).into()),
            ("start", offset(span.start)),
            ("end", offset(span.end)),
            ("message", message.as_str().into()),
        ])
    };
    mistakes.iter().map(one).collect()
}

impl Lesson {
    pub(crate) fn to_json(&self) -> Json {
        Json::object([
            ("title", self.title.as_str().into()),
            ("summary", self.summary.as_str().into()),
            ("chapter", self.chapter.as_deref().into()),
            (
                "order",
                self.order.filter(|order| *order < f64::INFINITY).map(|order| order.max(f64::MIN)).into(),
            ),
            ("varies", self.varies().into()),
            ("steps", self.steps.iter().map(Step::to_json).collect()),
        ])
    }
}

impl Step {
    fn to_json(&self) -> Json {
        let (kind, key, value) = match &self.kind {
            Kind::Choice(right) => ("choice", "answer", (*right).into()),
            Kind::Number { within, .. } => ("number", "within", (*within).into()),
            Kind::Slider(search) => ("slider", "slider", search.name.as_str().into()),
            Kind::Draw { within } => ("draw", "within", (*within).into()),
        };
        let mut before = &Json::Null;
        let mut parts = Vec::new();
        for part in &self.parts {
            let document = &part.subject.document;
            let problem = (std::mem::replace(&mut before, document) != document).then(|| document.clone());
            parts.push(Json::object([("problem", problem.into()), ("view", part.view.clone())]));
        }
        Json::object([
            ("words", words(&self.words())),
            ("asked", Json::object([("kind", kind.into()), (key, value)])),
            ("parts", Json::List(parts)),
            ("parameters", texts(&self.parameters)),
            ("settings", texts(&self.settings)),
            ("needsWork", (self.has_answer() || !self.numbers.is_empty()).into()),
            ("lines", self.lines.into_iter().collect()),
        ])
    }

    pub(crate) fn worked_json(&self) -> Json {
        let Worked { words: finished, answer, faults, explained, .. } = self.work();
        let answer = answer.map(|answer| {
            Json::object([
                ("value", answer.value.into()),
                ("text", Json::Text(answer.text)),
                ("low", answer.low.into()),
                ("high", answer.high.into()),
            ])
        });
        let moved = Some(explained.document).filter(|moved| *moved != self.parts[EXPLAIN].subject.document);
        Json::object([
            ("words", words(&finished)),
            ("answer", answer.into()),
            (
                "faults",
                faults
                    .iter()
                    .map(|fault| Json::Text(format!("The lesson has a mistake at {fault}")))
                    .collect(),
            ),
            ("explained", moved.into()),
        ])
    }
}
