//! The grammar of expressions, evaluated as it is read.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power that starts with a symbol }
//! signed  = ("+" | "-") signed | power
//! power   = atom [ "^" signed | superscript ]
//! atom    = decimal | "(" sum ")" | \frac{sum}{sum} | Rational(sum, sum) | symbol
//! symbol  = "pi" | letter | sin(letter) | O(sum)
//! ```

use rug::Rational;

use super::budget::Budget;
use super::literal::{self, MINUS, prefix};
use super::sum::{Power, Sum, Variable};
use super::{Cause, ExactError};

/// Far below what would overflow the stack.
const MAX_DEPTH: u32 = 100;
const TIMES: [&str; 6] = ["*", "×", "·", "⋅", r"\cdot", r"\times"];
/// Julia writes its fractions with two strokes.
const OVER: [&str; 4] = ["//", "/", "÷", "⁄"];
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("{", "}"), ("[", "]")];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
/// LaTeX that only sizes or spaces what is about it.
const LAYOUT: [&str; 8] = [
    r"\left", r"\right", r"\,", r"\;", r"\!", r"\ ", "$", "\u{feff}",
];

/// What may stand in an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Number,
    /// Also `1,000`, `1k` and `5x10^6`.
    Count,
    WithPi,
    /// Also a variable, its sine, and a remainder, `O(s^7)` or `...`, which counts as 0.
    Series,
}

/// Reads any number of texts within one budget.
pub struct Reader(Budget);

impl Reader {
    pub fn new(limit: u32) -> Self {
        Self(Budget::new(limit))
    }

    /// For the dialects that have no symbols.
    pub fn number(&mut self, text: &str, dialect: Dialect) -> Result<Rational, ExactError> {
        Ok(self.sum(text, dialect)?.take(Power::One))
    }

    pub fn sum(&mut self, text: &str, dialect: Dialect) -> Result<Sum, ExactError> {
        let mut parser = Parser {
            rest: &without_layout(text),
            dialect,
            depth: 0,
            budget: &mut self.0,
        };
        let sum = parser.sum().and_then(|sum| match parser.ahead() {
            "" => Ok(sum),
            rest => Err((Cause::NoOperator, rest)),
        });
        sum.map_err(|(cause, rest)| ExactError::new(cause, text, text.len() - rest.len()))
    }
}

/// `text` with spaces for LaTeX's layout, so that every other byte keeps its place.
pub fn without_layout(text: &str) -> String {
    let blank = |text: String, mark: &&str| text.replace(mark, &" ".repeat(mark.len()));
    let text = LAYOUT.iter().fold(text.to_owned(), blank);
    text.replace(r"\{", " {").replace(r"\}", "} ")
}

/// On a fault, its cause and the text from there on.
type Parsed<'a, T = Sum> = Result<T, (Cause, &'a str)>;
type Operation = fn(Sum, Sum, &mut Budget) -> Result<Sum, Cause>;

struct Parser<'a, 'b> {
    rest: &'a str,
    dialect: Dialect,
    depth: u32,
    budget: &'b mut Budget,
}

impl<'a> Parser<'a, '_> {
    fn ahead(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        self.rest
    }

    /// Passes over the first of `tokens` that comes next, if one does.
    fn eat(&mut self, tokens: &[&str]) -> bool {
        let ahead = self.ahead();
        let rest = tokens.iter().find_map(|token| ahead.strip_prefix(token));
        self.rest = rest.unwrap_or(ahead);
        rest.is_some()
    }

    fn expect(&mut self, token: &'static str) -> Parsed<'a, ()> {
        match self.eat(&[token]) {
            true => Ok(()),
            false => Err((Cause::Missing(token), self.rest)),
        }
    }

    /// Reads a right operand. If the operation fails, the fault lies there.
    fn apply(
        &mut self,
        left: Sum,
        operation: Operation,
        read_right: fn(&mut Self) -> Parsed<'a>,
    ) -> Parsed<'a> {
        let place = self.ahead();
        let right = read_right(self)?;
        operation(left, right, self.budget).map_err(|cause| (cause, place))
    }

    fn sum(&mut self) -> Parsed<'a> {
        let mut sum = self.product()?;
        while self.ahead().starts_with('+') || self.rest.starts_with(MINUS) {
            sum = self.apply(sum, Sum::plus, Self::product)?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<'a> {
        let mut product = self.signed()?;
        loop {
            let may_be_x = self.dialect == Dialect::Count && literal::is_times_power(self.rest);
            product = if self.eat(&TIMES) || may_be_x && self.eat(&["x", "X"]) {
                self.apply(product, Sum::times, Self::signed)?
            } else if self.eat(&OVER) {
                self.apply(product, Sum::over, Self::signed)?
            } else if self.symbol_follows() {
                self.apply(product, Sum::times, Self::signed)?
            } else {
                return Ok(product);
            };
        }
    }

    /// Only a symbol multiplies without a sign: `0.1(6)` and `3\frac{1}{7}` are no products.
    fn symbol_follows(&mut self) -> bool {
        let name = self.name();
        match self.dialect {
            Dialect::WithPi => is_pi(name),
            Dialect::Series => is_sine(name) || letter(name).is_some(),
            Dialect::Number | Dialect::Count => false,
        }
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Parsed<'a> {
        if self.depth == MAX_DEPTH {
            return Err((Cause::TooDeep(MAX_DEPTH), self.rest));
        }
        self.depth += 1;
        let value = if let Some(rest) = self.ahead().strip_prefix(MINUS) {
            self.rest = rest;
            self.signed()?.negated()
        } else if self.eat(&["+"]) {
            self.signed()?
        } else {
            let base = self.atom()?;
            self.power_of(base)?
        };
        self.depth -= 1;
        Ok(value)
    }

    fn power_of(&mut self, base: Sum) -> Parsed<'a> {
        if self.eat(&["^", "**"]) {
            self.apply(base, Sum::raised, Self::signed)
        } else if self.rest.starts_with(|c| SUPERSCRIPTS.contains(c)) {
            self.apply(base, Sum::raised, Self::superscript)
        } else {
            Ok(base)
        }
    }

    fn superscript(&mut self) -> Parsed<'a> {
        let raised = prefix(self.rest, |c| SUPERSCRIPTS.contains(c));
        let lower = |c| {
            SUPERSCRIPTS
                .chars()
                .zip("0123456789-".chars())
                .find(|pair| pair.0 == c)
        };
        let digits: String = raised
            .chars()
            .filter_map(lower)
            .map(|pair| pair.1)
            .collect();
        let exponent = digits.parse().map_err(|_| (Cause::NotANumber, self.rest))?;
        self.rest = &self.rest[raised.len()..];
        Ok(Sum::term(exponent, Power::One))
    }

    /// The word that comes next, with the backslash of a LaTeX command.
    fn name(&mut self) -> &'a str {
        let start = usize::from(self.ahead().starts_with('\\'));
        &self.rest[..start + prefix(&self.rest[start..], char::is_alphabetic).len()]
    }

    fn atom(&mut self) -> Parsed<'a> {
        let (name, place) = (self.name(), self.rest);
        let is_series = self.dialect == Dialect::Series;
        if is_series && self.eat(&["...", "…", r"\dots", r"\ldots", r"\cdots"]) {
            return Ok(Sum::default());
        }
        self.rest = &place[name.len()..];
        match name {
            "" if place.starts_with(['(', '{', '[']) => self.bracketed(Self::sum),
            "" => self.decimal(),
            r"\frac" | r"\dfrac" | r"\tfrac" => {
                let above = self.argument()?;
                self.apply(above, Sum::over, Self::argument)
            }
            "Rational" | "Fraction" | "Integer" | "mpq" | "QQ" | "S" => self.bracketed(Self::ratio),
            "O" if is_series => {
                let order = self.bracketed(Self::sum)?;
                self.power_of(order).map(|_| Sum::default())
            }
            _ if is_pi(name) && self.dialect == Dialect::WithPi => Ok(symbol(Power::Pi)),
            _ if is_sine(name) && is_series => self.sine(),
            _ => match letter(name).filter(|_| is_series) {
                Some(letter) => Ok(symbol(Power::Of(Variable::Letter(letter), 1))),
                None => Err((Cause::NotANumber, place)),
            },
        }
    }

    fn decimal(&mut self) -> Parsed<'a> {
        let (place, limit) = (self.rest, self.budget.limit);
        let read = match self.dialect {
            Dialect::Count => literal::grouped,
            _ => literal::plain,
        };
        let (value, rest) = read(place, limit).map_err(|cause| (cause, place))?;
        self.budget.charge(&value).map_err(|cause| (cause, place))?;
        self.rest = rest;
        Ok(Sum::term(value, Power::One))
    }

    fn bracketed<T>(&mut self, inside: fn(&mut Self) -> Parsed<'a, T>) -> Parsed<'a, T> {
        let pair = BRACKETS.into_iter().find(|(open, _)| self.eat(&[open]));
        let (_, close) = pair.ok_or((Cause::Missing("("), self.rest))?;
        let value = inside(self)?;
        self.expect(close)?;
        Ok(value)
    }

    /// An argument of `\frac`: a group, or one digit, as in `\frac16`.
    fn argument(&mut self) -> Parsed<'a> {
        if let Some(digit) = self.ahead().chars().next().and_then(|c| c.to_digit(10)) {
            self.rest = &self.rest[1..];
            return Ok(Sum::term(digit.into(), Power::One));
        }
        self.expect("{")?;
        let value = self.sum()?;
        self.expect("}").map(|()| value)
    }

    /// The inside of `Rational(1, 6)` or `Rational(1)`.
    fn ratio(&mut self) -> Parsed<'a> {
        let above = self.sum()?;
        match self.eat(&[","]) {
            true => self.apply(above, Sum::over, Self::sum),
            false => Ok(above),
        }
    }

    /// What follows the name in `sin(x)`, `\sin x` or `\sin^{3}{(x)}`.
    fn sine(&mut self) -> Parsed<'a> {
        let exponent = match self.eat(&["^"]) {
            true if self.ahead().starts_with(['(', '{']) => self.bracketed(Self::sum)?,
            true => self.decimal()?,
            false if self.rest.starts_with(|c| SUPERSCRIPTS.contains(c)) => self.superscript()?,
            false => symbol(Power::One),
        };
        let place = self.ahead();
        // In `sin x^3` the power may be the letter's or the sine's.
        let mut angle = match place.starts_with(['(', '{', '[']) {
            true => self.bracketed(Self::sum)?,
            false => self.signed()?,
        };
        let power = angle.powers().next().unwrap_or(Power::One);
        let is_alone = angle.take(power) == 1 && angle.powers().next().is_none();
        let sine = match power {
            Power::Of(Variable::Letter(letter), 1) if is_alone => Variable::SineOf(letter),
            _ => return Err((Cause::NotASeries, place)),
        };
        let power = symbol(Power::Of(sine, 1)).raised(exponent, self.budget);
        power.map_err(|cause| (cause, place))
    }
}

fn symbol(power: Power) -> Sum {
    Sum::term(1.into(), power)
}

fn is_pi(name: &str) -> bool {
    name.eq_ignore_ascii_case("pi") || name == "π" || name == r"\pi"
}

fn is_sine(name: &str) -> bool {
    name.eq_ignore_ascii_case("sin") || name == r"\sin"
}

/// A variable has one letter, and not one that names a constant.
fn letter(name: &str) -> Option<char> {
    let letter: char = name.parse().ok()?;
    (letter.is_alphabetic() && !"eEiIπ".contains(letter)).then_some(letter)
}
