//! The grammar of expressions, by recursive descent.
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed | power)*
//! signed  = ("+" | "-")* power
//! power   = atom ("^" signed)?
//! ```
//!
//! A product may leave its `*` out, as in `2pi`, except where readers disagree on what that means: `1/2pi`, `e^2t`.

use super::lex::{Token, tokens};
use super::spelling::{GREEK, check_powers, check_reductions, greek_name, is_name, plain_text};
use super::{Expression, Function, Operator};
use crate::problem::error::{nearest, quoted, shortened};
use crate::problem::limits::{MAX_DEPTH, MAX_EXPRESSION_LENGTH};
use crate::problem::number::exact;

type Parsed = Result<Expression, String>;

/// Why an entry cannot be read.
#[derive(Debug)]
pub(crate) struct Unreadable {
    /// A sentence for the user.
    pub message: String,
    /// The name at fault, if a parameter could have it.
    pub unknown_name: Option<String>,
}

impl From<String> for Unreadable {
    fn from(message: String) -> Self {
        Self { message, unknown_name: None }
    }
}

/// A use of a function that only the caller knows.
pub(crate) struct Call {
    pub name: String,
    pub arguments: Vec<Expression>,
}

impl Expression {
    /// Reads an expression in `t` and the named parameters.
    pub fn parse(text: &str, parameters: &[String]) -> Result<Self, Unreadable> {
        Self::parse_with_calls(text, parameters, &[]).map(|(expression, _)| expression)
    }

    /// Also reads calls of the named functions, inner ones first. They count as further parameters, in that order.
    pub fn parse_with_calls(
        text: &str,
        parameters: &[String],
        functions: &[String],
    ) -> Result<(Self, Vec<Call>), Unreadable> {
        if text.chars().nth(MAX_EXPRESSION_LENGTH).is_some() {
            return Err(format!(
                "the expression is too long; the limit is {MAX_EXPRESSION_LENGTH} characters."
            )
            .into());
        }
        let text = without_ending(text);
        check_powers(text)?;
        check_reductions(text)?;
        let plain = plain_text(text);
        let plain = plain.trim().trim_matches('$');
        if plain.is_empty() {
            return Err("this is empty. Write a number or an expression.".to_owned().into());
        }
        let mut parser = Parser {
            tokens: Vec::new(),
            next: 0,
            depth: 0,
            parameters,
            functions,
            calls: Vec::new(),
            unknown_name: None,
        };
        let expression = parser.whole(plain).map_err(|reason| Unreadable {
            message: format!("cannot read {}: {reason}.", quoted(text.trim())),
            unknown_name: parser.unknown_name.take(),
        })?;
        Ok((expression, parser.calls))
    }

    /// Whether the text may be an expression, given parameters that are not known yet.
    pub fn is_plausible(text: &str) -> bool {
        Self::parse(text, &[]).err().is_none_or(|why| why.unknown_name.is_some())
    }
}

/// The text before the `;` and the comment that end a line of code.
fn without_ending(text: &str) -> &str {
    let is_ending = |&(at, _): &(usize, &str)| {
        let rest = text[at + 1..].trim();
        rest.is_empty() || (rest.starts_with(['%', '#']) && !rest.contains(['\n', '\r']))
    };
    text.match_indices(';').find(is_ending).map_or(text, |(at, _)| &text[..at])
}

struct Parser<'a> {
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    parameters: &'a [String],
    functions: &'a [String],
    calls: Vec<Call>,
    unknown_name: Option<String>,
}

/// Each letter of a name, the last with its subscript.
fn letters(name: &str) -> Vec<&str> {
    let mut letters = Vec::new();
    let mut rest = name;
    while let Some((at, _)) = rest.char_indices().nth(1).filter(|(_, next)| next.is_alphabetic()) {
        letters.push(&rest[..at]);
        rest = &rest[at..];
    }
    letters.push(rest);
    letters
}

impl Parser<'_> {
    fn whole(&mut self, text: &str) -> Parsed {
        for token in tokens(text)? {
            match &token {
                Token::Name(name) if text.contains(['\\', '{']) && self.is_product(name, text) => {
                    self.tokens
                        .extend(letters(name).into_iter().map(|letter| Token::Name(letter.to_owned())));
                }
                _ => self.tokens.push(token),
            }
        }
        let expression = self.sum()?;
        match self.peek() {
            None => Ok(expression),
            Some(Token::Symbol(',')) => Err("one value belongs here, not a list".to_owned()),
            Some(_) => Err("a bracket is closed that was never opened".to_owned()),
        }
    }

    /// Whether a name in LaTeX is several parameters side by side, as in `\frac{mg}{M}`.
    fn is_product(&self, name: &str, text: &str) -> bool {
        let is_parameter = |name: &str| self.parameters.iter().any(|known| known == name);
        let is_word =
            Expression::is_reserved(name) || GREEK.contains(&name) || name.eq_ignore_ascii_case("pi");
        !is_parameter(name)
            && !is_word
            && letters(name).into_iter().all(is_parameter)
            && !text.contains(&format!("\\{name}"))
    }

    fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next)
    }

    fn eat(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(&Token::Symbol(symbol));
        self.next += usize::from(found);
        found
    }

    fn at_bracket(&self) -> bool {
        matches!(self.peek(), Some(Token::Symbol('(' | '{' | '[')))
    }

    /// Whether a factor follows with no `*` before it.
    fn at_bare_factor(&self) -> bool {
        self.at_bracket() || matches!(self.peek(), Some(Token::Name(_) | Token::Symbol('√')))
    }

    fn nested(&mut self, rule: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(format!("it is nested too deeply; the limit is {MAX_DEPTH} levels"));
        }
        self.depth += 1;
        let parsed = rule(self);
        self.depth -= 1;
        parsed
    }

    fn sum(&mut self) -> Parsed {
        let mut sum = self.product()?;
        loop {
            let operator = if self.eat('+') {
                Operator::Add
            } else if self.eat('-') {
                Operator::Subtract
            } else {
                return Ok(sum);
            };
            sum = Expression::binary(operator, sum, self.product()?);
        }
    }

    fn product(&mut self) -> Parsed {
        let mut product = self.signed()?;
        let mut operator = Operator::Multiply;
        loop {
            if self.eat('*') {
                operator = Operator::Multiply;
            } else if self.eat('/') {
                operator = Operator::Divide;
            } else if let Some(Token::Number(value)) = self.peek() {
                return Err(format!("an operator is missing before {}", exact(*value)));
            } else if !self.at_bare_factor() {
                return Ok(product);
            } else if operator == Operator::Divide {
                return Err("a product after / is ambiguous. Write 1/(2*pi) or (1/2)*pi for 1/2pi".to_owned());
            }
            product = Expression::binary(operator, product, self.signed()?);
        }
    }

    fn signed(&mut self) -> Parsed {
        let mut negative = false;
        loop {
            if self.eat('-') {
                negative = !negative;
            } else if !self.eat('+') {
                let power = self.power()?;
                return Ok(if negative { Expression::unary(Function::Negate, power) } else { power });
            }
        }
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if !self.eat('^') {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed)?;
        let closed = matches!(self.tokens[self.next - 1], Token::Symbol(_));
        if !closed && self.at_bare_factor() {
            return Err("a product after ^ is ambiguous. Write e^(2*t) or e^2*t for e^2t".to_owned());
        }
        Ok(Expression::binary(Operator::Power, base, exponent))
    }

    fn atom(&mut self) -> Parsed {
        if self.at_bracket() {
            return self.bracketed();
        }
        let token = self.peek().cloned().ok_or("it ends where a number or a name should follow")?;
        self.next += 1;
        match token {
            Token::Number(value) => Ok(Expression::Number(value)),
            Token::Name(name) => self.named(&name),
            Token::Symbol('√') => {
                let closed = self.at_bracket();
                let argument = self.nested(Self::atom)?;
                if !closed && self.at_bare_factor() {
                    return Err("the reach of √ is ambiguous. Put brackets after it".to_owned());
                }
                Ok(Expression::unary(Function::Sqrt, argument))
            }
            Token::Symbol(symbol) => Err(format!("a number or a name is missing before \"{symbol}\"")),
        }
    }

    /// The expressions between a pair of brackets.
    fn arguments(&mut self) -> Result<Vec<Expression>, String> {
        let close = match self.peek() {
            Some(Token::Symbol('(')) => ')',
            Some(Token::Symbol('[')) => ']',
            Some(Token::Symbol('{')) => '}',
            _ => return Err("a function needs brackets right after its name, as in sin(t)^2".to_owned()),
        };
        self.next += 1;
        let mut arguments = vec![self.nested(Self::sum)?];
        while self.eat(',') {
            arguments.push(self.nested(Self::sum)?);
        }
        if self.eat(close) { Ok(arguments) } else { Err(format!("a closing \"{close}\" is missing")) }
    }

    fn bracketed(&mut self) -> Parsed {
        let [only] =
            self.arguments()?.try_into().map_err(|_| "one value belongs in the brackets, not a list")?;
        Ok(only)
    }

    fn named(&mut self, name: &str) -> Parsed {
        if self.at_bracket() && self.functions.iter().any(|known| known == name) {
            let arguments = self.arguments()?;
            self.calls.push(Call { name: name.to_owned(), arguments });
            return Ok(Expression::Parameter(self.parameters.len() + self.calls.len() - 1));
        }
        // ω, \omega and omega are one name, unless the problem tells them apart.
        let exactly = self.parameters.iter().position(|known| known == name);
        let spelt_out = |known: &String| greek_name(known) == Some(name) || greek_name(name) == Some(known);
        let value = match (exactly.or_else(|| self.parameters.iter().position(spelt_out)), name) {
            (Some(index), _) => Expression::Parameter(index),
            (_, "t") => Expression::Time,
            (_, "e") => Expression::E,
            (_, "pi" | "Pi" | "PI") => return Ok(Expression::Pi),
            (_, "frac") => {
                return Ok(Expression::binary(Operator::Divide, self.bracketed()?, self.bracketed()?));
            }
            // How NumPy prints a number inside a list.
            (_, "float64") => return self.bracketed(),
            (_, "int64") => {
                let is_whole = |value: &Expression| !value.has_time() && value.at(0.0).fract() == 0.0;
                let value = Some(self.bracketed()?).filter(is_whole);
                return value.ok_or_else(|| "int64 would round this. Write a whole number in it".to_owned());
            }
            (_, "min") => return self.extreme(Operator::Min),
            (_, "max") => return self.extreme(Operator::Max),
            _ => {
                let function = Function::named(name).ok_or_else(|| self.unknown(name))?;
                return Ok(Expression::unary(function, self.bracketed()?));
            }
        };
        // k(t) could be a product, or k as a function of time.
        if self.at_bracket() && self.tokens.get(self.next + 2) == Some(&Token::Symbol(')')) {
            return Err(format!("{0} is not a function. Write {0}*(…) for a product", shortened(name)));
        }
        Ok(value)
    }

    fn extreme(&mut self, operator: Operator) -> Parsed {
        // With more than two, max(0,5,t) could hold a decimal comma.
        let advice = "min and max take two arguments; write decimals in them with a point";
        let [left, right] = self.arguments()?.try_into().map_err(|_| advice)?;
        Ok(Expression::binary(operator, left, right))
    }

    fn unknown(&mut self, name: &str) -> String {
        let lowered = name.to_ascii_lowercase();
        let same_letters = self.parameters.iter().find(|known| known.eq_ignore_ascii_case(name));
        let advice = if Expression::infinity(name).is_some() {
            return "infinity can only be the whole of a bound".to_owned();
        } else if lowered == "nan" {
            return "NaN is not a number. Write null for no bound or a free end".to_owned();
        } else if self.functions.iter().any(|known| known == name) {
            return format!("{name} needs brackets after it");
        } else if !self.functions.is_empty() {
            let known: Vec<&str> = self.parameters.iter().chain(self.functions).map(String::as_str).collect();
            format!("The nearest that is known is {}", nearest(name, &known))
        } else if let Some(known) = same_letters {
            self.unknown_name = Some(name.to_owned()).filter(|_| !Expression::is_reserved(name));
            format!("Capitals matter: the parameter is {known}. Write that, or add this one as a parameter")
        } else if name == "diag" {
            return "diag makes a matrix from a list in brackets, as in diag([1, 2])".to_owned();
        } else if self.at_bracket() {
            "The functions are sin, cos, tan, exp, log, sqrt, tanh, sinh, cosh, abs, min, max and step"
                .to_owned()
        } else {
            self.unknown_name = Some(name.to_owned()).filter(|name| is_name(name));
            let mut known = vec!["t", "pi", "e"];
            known.extend(self.parameters.iter().map(String::as_str));
            format!("Add it as a parameter, or use one of {}; write * between names", known.join(", "))
        };
        format!("unknown name {}. {advice}", quoted(name))
    }
}
