//! A whole lesson: from its text, its file or its link, and back to a link.

use super::mistake::{Mistake, Mistakes, Place};
use super::node::{Node, Value};
use super::step::Step;
use super::step_reader::Reader;
use super::stops::Pick;
use super::toml;
use crate::InputError;
use crate::problem::decode::decode;
use crate::problem::limits::MAX_TEXT_BYTES;
use crate::problem::link::{self, packed};

/// The newest version of the format.
const VERSION: f64 = 1.0;

/// A lesson whose keys and names are right. [`Lesson::check`] looks at its problems.
#[derive(Clone, Debug)]
pub struct Lesson {
    /// Its title.
    pub title: String,
    /// A line for the list.
    pub summary: String,
    /// Its heading in the list.
    pub chapter: Option<String>,
    /// Its place in the list.
    pub order: Option<f64>,
    /// At least one.
    pub steps: Vec<Step>,
    source: String,
    doubts: Mistakes,
}

impl Lesson {
    /// Reads a lesson's text. With a seed, each step's `vary` takes effect.
    pub fn read(text: &str, seed: Option<&str>) -> Result<Self, Vec<Mistake>> {
        let seed = seed.map(str::trim).filter(|seed| !seed.is_empty());
        Self::picked(text, seed.map_or(Pick::Unvaried, Pick::Seeded))
    }

    fn picked(source: &str, pick: Pick) -> Result<Self, Vec<Mistake>> {
        if source.len() > MAX_TEXT_BYTES {
            return Err(vec![Place::start().mistake(&too_large())]);
        }
        let file = toml::parse(source).map_err(|mistakes| mistakes.0)?;
        // A newer format may mean something else by anything in it.
        file.get("version").map_or(Ok(()), check_version).map_err(|mistake| vec![mistake])?;
        let mut reader =
            Reader { source, pick, mistakes: Mistakes::default(), doubts: Mistakes::default(), work: 0 };
        let keys = ["version", "title", "summary", "chapter", "order", "preset", "problem", "steps"];
        file.refuse_other_keys(&keys, &mut reader.mistakes);
        let (title, summary) = (reader.text(&file, "title"), reader.text(&file, "summary"));
        let chapter =
            file.get("chapter").and_then(|node| reader.mistakes.note(node.text())).map(str::to_owned);
        let order = file.get("order").and_then(|node| reader.mistakes.note(node.number()));
        let shared = reader.subject(&file);
        let mut steps = Vec::new();
        for table in reader.mistakes.note(step_tables(&file)).unwrap_or_default() {
            steps.extend(reader.step(table, shared.as_ref().map(Option::as_ref)));
        }
        if !reader.mistakes.0.is_empty() {
            reader.doubts.0.into_iter().for_each(|doubt| reader.mistakes.add(doubt));
            return Err(reader.mistakes.0);
        }
        Ok(Self { title, summary, chapter, order, steps, source: source.to_owned(), doubts: reader.doubts })
    }

    /// Whether a seed changes anything.
    pub fn varies(&self) -> bool {
        self.steps.iter().any(|step| !step.varied.is_empty())
    }

    /// The mistakes that do not keep a lesson from opening: in its texts, in `show`, in its problems, and in what the solver makes of
    /// them. This solves every step, and those that vary again at each end of their ranges.
    pub fn check(&self) -> Vec<Mistake> {
        let mut mistakes = self.doubts.clone();
        self.steps.iter().flat_map(Step::check).for_each(|mistake| mistakes.add(mistake));
        for (pick, end) in [(Pick::Lowest, "least"), (Pick::Highest, "greatest")] {
            let found = match Self::picked(&self.source, pick) {
                Ok(Self { steps, .. }) => {
                    steps.iter().filter(|step| !step.varied.is_empty()).flat_map(Step::check).collect()
                }
                Err(found) => found,
            };
            for mut mistake in found {
                if !mistakes.0.iter().any(|known| known.span == mistake.span) {
                    mistake.message += &format!(" That is with the {end} values in vary.");
                    mistakes.add(mistake);
                }
            }
        }
        mistakes.0
    }

    /// The fragment, from its `#`, that opens this lesson when it follows the page's address.
    pub fn to_link(&self) -> String {
        format!("#lesson={}", packed::pack(&self.source))
    }
}

fn too_large() -> String {
    format!("The lesson is too large: the limit is {} kB of text.", MAX_TEXT_BYTES / 1024)
}

fn check_version(node: &Node) -> Result<(), Mistake> {
    match node.number()? {
        VERSION => Ok(()),
        newer if newer > VERSION => {
            node.refuse("this lesson is from a newer lqsplit. Open it with a newer lqsplit.")
        }
        _ => node.refuse("this is not a version of the format. Write 1."),
    }
}

fn step_tables(file: &Node) -> Result<&[Node], Mistake> {
    let is_table = |node: &Node| matches!(node.value, Value::Table);
    match file.get("steps") {
        Some(Node { value: Value::List, children, .. })
            if !children.is_empty() && children.iter().all(is_table) =>
        {
            Ok(children)
        }
        other => other
            .unwrap_or(file)
            .refuse("a lesson needs at least one step, which starts with a line [[steps]]."),
    }
}

/// The text of a file in any encoding that a problem may have, with the line ends of a text area.
pub fn text_of_file(bytes: &[u8]) -> Result<String, InputError> {
    let refusal = if bytes.len() > MAX_TEXT_BYTES { too_large() } else { "The file is not text.".to_owned() };
    let text = decode(bytes).ok().filter(|decoded| decoded.text.len() <= MAX_TEXT_BYTES);
    let text = text.ok_or_else(|| InputError::new("", refusal))?.text;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}

/// The text of the lesson that is packed into a link: a whole address, or its fragment.
pub fn text_of_link(address: &str) -> Result<String, InputError> {
    let view = link::decode(address)?.view;
    let packed = view.iter().find(|(key, _)| key == "lesson");
    let packed = packed.ok_or_else(|| InputError::new("", "The link holds no lesson."))?;
    packed::unpack(&packed.1, || InputError::new("", too_large()))
}
