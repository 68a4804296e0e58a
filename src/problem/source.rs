//! A problem's entries, parsed, with the parameters still by name.

use super::error::{Errors, note, quoted};
use super::expression::{Expression, Unreadable, plain_name};
use super::json::Json;
use super::keys::{Field, Need, Role, keys};
use super::limits::MAX_OPERATIONS;
use super::values::missing;
use super::{Coefficient, InputError, Parameter};

/// What a checked problem keeps of how it was written, for links, typesetting and sliders.
#[derive(Debug)]
pub(crate) struct Source {
    /// In normal form.
    pub document: Json,
    pub title: String,
    pub description: String,
    pub parameters: Vec<Parameter>,
    pub entries: Entries,
}

/// Every entry of a problem.
#[derive(Debug)]
pub(crate) struct Entries {
    pub t0: Expression,
    pub tf: Expression,
    /// In the order of [`Field::ALL`].
    tables: Vec<Table>,
}

/// The entries of one field at its full shape. One that is left out or `null` is [`Field::absent_value`].
#[derive(Debug)]
pub(crate) struct Table {
    pub field: Field,
    pub columns: usize,
    pub entries: Vec<Expression>,
    /// Whether it was written as a flat list: a vector, or the diagonal of a weight.
    pub flat: bool,
}

impl Table {
    /// An error at an entry, located as the user wrote it.
    pub fn error(&self, row: usize, column: usize, message: &str) -> InputError {
        InputError::located(self.field.key(), Some(row), (!self.flat).then_some(column), message)
    }

    pub fn coefficient(&self, values: &[f64]) -> Coefficient {
        Coefficient::new(self.columns, self.entries.iter().map(|entry| entry.folded(values)).collect())
    }
}

impl std::ops::Index<Field> for Entries {
    type Output = Table;

    fn index(&self, field: Field) -> &Table {
        &self.tables[field as usize]
    }
}

impl Entries {
    /// Parses a document in normal form, of `n` states and `m` controls.
    pub fn read(document: &Json, parameters: &[Parameter], n: usize, m: usize) -> Result<Self, Errors> {
        let names = parameters.iter().map(|parameter| plain_name(&parameter.name)).collect();
        let mut reader = Reader { names, operations: 0, errors: Errors::new() };
        let left_out = keys().filter(|key| key.need == Need::Required && document.get(key.name).is_none());
        reader.errors.extend(left_out.map(missing));
        let [t0, tf] = ["t0", "tf"].map(|key| reader.time(key, document.get(key)));
        let tables =
            Field::ALL.iter().map(|&field| reader.table(field, document.get(field.key()), field.shape(n, m)));
        let entries = Self { t0, tf, tables: tables.collect() };
        if reader.errors.is_empty() { Ok(entries) } else { Err(reader.errors) }
    }
}

struct Reader {
    names: Vec<String>,
    operations: usize,
    errors: Errors,
}

impl Reader {
    fn time(&mut self, key: &str, value: Option<&Json>) -> Expression {
        let parsed = match value {
            None => Ok(Expression::ZERO),
            Some(Json::Text(text)) if Expression::infinity(text).is_some() => {
                refused("the horizon must be finite. A long one comes close to an infinite one.")
            }
            Some(value) => self.expression(value).and_then(timeless),
        };
        let located =
            |fault: Unreadable| InputError::new(key, fault.message).with_unknown_name(fault.unknown_name);
        note(&mut self.errors, parsed.map_err(located)).unwrap_or(Expression::ZERO)
    }

    fn table(&mut self, field: Field, value: Option<&Json>, (rows, columns): (usize, usize)) -> Table {
        let items = if let Some(Json::List(items)) = value { &items[..] } else { &[] };
        let flat = !matches!(items.first(), Some(Json::List(_)));
        let entries = vec![Expression::Number(field.absent_value()); rows * columns];
        let mut table = Table { field, columns, entries, flat };
        for (row, item) in items.iter().enumerate() {
            let (first_column, written) = match item {
                Json::List(written) => (0, &written[..]),
                _ => (row.min(columns - 1), std::slice::from_ref(item)),
            };
            for (column, value) in (first_column..).zip(written) {
                match self.entry(field, value) {
                    Ok(expression) => table.entries[row * columns + column] = expression,
                    Err(Unreadable { message, unknown_name }) => {
                        self.errors.push(table.error(row, column, &message).with_unknown_name(unknown_name))
                    }
                }
            }
        }
        table
    }

    fn entry(&mut self, field: Field, value: &Json) -> Result<Expression, Unreadable> {
        let infinite =
            value.as_text().filter(|text| field.may_be_open() && Expression::infinity(text).is_some());
        match (field.role(), infinite) {
            _ if field.may_be_open() && *value == Json::Null => Ok(Expression::Number(field.absent_value())),
            (Role::End, Some(_)) => refused("an end cannot be infinite. Write null to leave it free."),
            (_, Some(text)) => refused(&format!(
                "no value can meet a bound of {}. Change its sign for no bound.",
                quoted(text)
            )),
            (Role::Start | Role::End, _) => self.expression(value).and_then(timeless),
            _ => self.expression(value),
        }
    }

    fn expression(&mut self, value: &Json) -> Result<Expression, Unreadable> {
        let text = match value {
            Json::Number(number) => return Ok(Expression::Number(*number)),
            // The limit has been reported once, and parsing more would only take time.
            Json::Text(_) if self.operations > MAX_OPERATIONS => return Ok(Expression::ZERO),
            Json::Text(text) => text,
            Json::Null => "",
            _ => return refused(&format!("{} is not a number or an expression.", quoted(&value.compact()))),
        };
        let expression = Expression::parse(text, &self.names)?;
        self.operations += expression.size();
        if self.operations > MAX_OPERATIONS {
            return refused(&format!(
                "the expressions are too long in all; the limit is {MAX_OPERATIONS} operations."
            ));
        }
        Ok(expression)
    }
}

fn timeless(expression: Expression) -> Result<Expression, Unreadable> {
    if expression.has_time() {
        return refused("this cannot depend on t. Write a number, or use a parameter.");
    }
    Ok(expression)
}

fn refused(message: &str) -> Result<Expression, Unreadable> {
    Err(message.to_owned().into())
}
