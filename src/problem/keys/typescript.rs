//! Writes the table for the page, as www/keys.ts.

use super::{Field, Kind, Need, Role, SETTINGS, Shape, Size, keys};
use crate::problem::limits::{MAX_CONSTRAINTS, MAX_CONTROLS, MAX_MATRIX_SIDE, MAX_PARAMETERS, MAX_STATES};

const PATH: &str = "www/keys.ts";

#[test]
fn the_page_has_the_present_table() {
    let wanted = module();
    // Git may have changed the line endings.
    if std::fs::read_to_string(PATH).unwrap_or_default().replace('\r', "") != wanted {
        std::fs::write(PATH, wanted).unwrap();
        panic!("{PATH} was out of date, and has been written again. Commit it.");
    }
}

fn module() -> String {
    let mut kinds: Vec<&str> = keys().map(|key| kind(key.kind)).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let members: String = keys()
        .map(|key| {
            let (mark, absent) = if key.need == Need::Required { ("", "") } else { ("?", " | undefined") };
            let meaning = key.meaning.replacen("the", "The", 1);
            format!("  /** {meaning}. */\n  {}{mark}: Types[\"{}\"]{absent};\n", key.name, kind(key.kind))
        })
        .collect();
    let (kinds, settings) = (union(&kinds), union(&SETTINGS));
    let names = |has: fn(Field) -> bool| -> Vec<&str> {
        Field::ALL.iter().filter(|field| has(**field)).map(|field| field.key()).collect()
    };
    let (fields, vectors, bounds) =
        (union(&names(|_| true)), union(&names(Field::is_vector)), names(Field::is_bound));
    let layouts: String = Field::ALL.iter().map(|&field| layout(field)).collect();
    format!(
        r#"// Written by `cargo test` from the table in src/problem/keys/. Do not edit.

// prettier-ignore
export type Kind = {kinds};

/** The keys of a problem, given a type for each kind of key. */
export interface Keys<Types extends Record<Kind, unknown>> {{
{members}}}

// prettier-ignore
export type SettingName = {settings};

/** A matrix, a vector or a single entry. */
// prettier-ignore
export type Field = {fields};

// prettier-ignore
export type VectorField = {vectors};

// prettier-ignore
export const BOUNDS: readonly VectorField[] = {bounds:?};

export interface Size {{
  states: number;
  controls: number;
}}

export interface Layout {{
  label: string;
  /** Where it stands in the editor. */
  section: "dynamics" | "cost" | keyof Size;
  need: "required" | "usual" | "optional";
  /** Absent for a single entry. */
  rows?: keyof Size;
  /** Absent for a vector too. */
  columns?: keyof Size;
  /** A weight is symmetric, and may be written as its diagonal. */
  weight?: true;
  /** What an empty cell means, where a cell may be empty. */
  open?: "free" | "none";
}}

// prettier-ignore
export const FIELDS: Readonly<Record<Field, Layout>> = {{
{layouts}}};

export const MAX_SIZE: Size = {{ states: {MAX_STATES}, controls: {MAX_CONTROLS} }};
export const MAX_MATRIX_SIDE = {MAX_MATRIX_SIDE};
export const MAX_CONSTRAINTS = {MAX_CONSTRAINTS};
export const MAX_PARAMETERS = {MAX_PARAMETERS};
"#
    )
}

fn union(words: &[&str]) -> String {
    format!("\"{}\"", words.join("\" | \""))
}

fn kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Version => "version",
        Kind::Text => "text",
        Kind::Names => "names",
        Kind::Parameters => "parameters",
        Kind::Time => "time",
        Kind::FinalTime => "finalTime",
        Kind::Flag => "flag",
        Kind::Constraints => "constraints",
        Kind::Settings => "settings",
        Kind::Field(field) => match field.row().shape {
            Shape::Scalar => "scalar",
            Shape::Vector(_) if field.may_be_open() => "openVector",
            Shape::Vector(_) => "vector",
            Shape::Matrix(..) => "matrix",
            Shape::Weight(_) => "weight",
        },
    }
}

fn layout(field: Field) -> String {
    let word = |size| if size == Size::States { "states" } else { "controls" };
    let (rows, columns) = field.sizes();
    let rows = rows.map(word);
    let (section, open) = match field.role() {
        Role::Dynamics(_) => (Some("dynamics"), None),
        Role::Running(_) | Role::Terminal(_) | Role::Linear(_) | Role::LinearAtEnd(_) | Role::Reference => {
            (Some("cost"), None)
        }
        Role::Start | Role::End => (rows, Some("free")),
        Role::Lower | Role::Upper => (rows, Some("none")),
    };
    let need = match field.row().key.need {
        Need::Required | Need::UnlessPeriodic => "required",
        Need::Usual => "usual",
        Need::Optional => "optional",
    };
    let properties = [
        ("label", Some(field.row().label)),
        ("section", section),
        ("need", Some(need)),
        ("rows", rows),
        ("columns", columns.map(word)),
        ("open", open),
    ];
    let mut written: Vec<String> =
        properties.iter().filter_map(|(name, value)| Some(format!("{name}: {:?}", (*value)?))).collect();
    written.extend(field.is_weight().then(|| "weight: true".to_owned()));
    format!("  {}: {{ {} }},\n", field.key(), written.join(", "))
}
