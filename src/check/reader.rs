//! Finding pi in a text.
//!
//! Lines of digits are gathered into numbers, a new one starting at each `3.`. The numbers that
//! begin as pi does are its copies. All else goes into the account of what was skipped.

use super::line::{self, LONG_STRETCH, Piece, lines};
use super::positions::Positions;
use super::skipped::{Skipped, excerpt};
use crate::support::units::Base;

/// Pi is known by so many digits. No later part of it repeats them, short of a 1 in 10^10 chance.
pub const OPENING_LENGTH: usize = 20;
const MOST_NUMBERS: usize = 1000;

/// The first [`OPENING_LENGTH`] digits after the point.
pub struct Openings {
    pub decimal: String,
    pub hexadecimal: String,
}

/// What a text says that pi is.
#[derive(Debug)]
pub struct Reading {
    pub base: Base,
    /// At least one, in the order of the text.
    pub copies: Vec<CopyOfPi>,
    pub skipped: Skipped,
}

#[derive(Debug)]
pub struct CopyOfPi {
    /// Where it starts, or where the digits that it runs on from do.
    pub line: usize,
    /// The digits after the point, in ASCII, with capital letters. A stray character stays as it is.
    pub fraction: Vec<u8>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("it is empty")]
    Empty,
    #[error("it holds no pi: no number in it begins 3.{0}, 3{0} or {0}")]
    OnlyText(String),
    #[error("it holds no pi: its longest number, on line {line}, begins {start}")]
    OtherNumber { line: usize, start: String },
    #[error("it holds more than {MOST_NUMBERS} separate numbers, where a digit file holds one")]
    TooManyNumbers,
}

/// Reads the digits in `text`, in the given base or else the one that they are in.
pub fn read(text: &str, base: Option<Base>, openings: &Openings) -> Result<Reading, ReadError> {
    if lines(text).next().is_none() {
        return Err(ReadError::Empty);
    }
    let base = base.unwrap_or_else(|| base_of(text, openings));
    let opening = match base {
        Base::Decimal => &openings.decimal,
        _ => &openings.hexadecimal,
    };
    let positions = Positions::of(text, base.radix());
    let attempt = |within_sentences| {
        let (numbers, skipped) = (Vec::new(), Skipped::default());
        Reader {
            base,
            opening,
            within_sentences,
            numbers,
            skipped,
        }
        .read(text, &positions)
    };
    // "Pi is about 3.14 in this file" counts only where nothing else does.
    match attempt(false) {
        Ok(reading) if reading.copies.iter().any(|copy| !copy.fraction.is_empty()) => Ok(reading),
        _ => attempt(true),
    }
}

/// Hexadecimal if its opening stands near the top and no longer decimal opening does.
fn base_of(text: &str, openings: &Openings) -> Base {
    const TOP: usize = 1 << 16;
    let top = text.chars().take(TOP).filter(|&c| !line::is_separator(c));
    let top: String = top.map(|c| c.to_ascii_uppercase()).collect();
    let found = |opening: &str| {
        let shows = |&length: &usize| {
            top.contains(&format!("3.{}", &opening[..length]))
                || length >= 6 && top.contains(&opening[..length])
        };
        (3..=OPENING_LENGTH)
            .take_while(|length| *length < 6 || shows(length))
            .filter(shows)
            .last()
    };
    if found(&openings.hexadecimal) > found(&openings.decimal) {
        Base::Hexadecimal
    } else {
        Base::Decimal
    }
}

/// Digits that belong together.
struct Number {
    line: usize,
    /// Whether `3.` came before them.
    has_point: bool,
    digits: Vec<u8>,
    /// The offset and number of each line that starts among the first few digits.
    early_lines: Vec<(usize, usize)>,
}

struct Reader<'a> {
    base: Base,
    opening: &'a str,
    within_sentences: bool,
    numbers: Vec<Number>,
    skipped: Skipped,
}

impl Reader<'_> {
    fn read(mut self, text: &str, positions: &Positions) -> Result<Reading, ReadError> {
        for (line, whole) in lines(text) {
            let stripped = positions.strip(whole, self.count());
            let content = stripped.unwrap_or(whole);
            if self.count() >= LONG_STRETCH && line::is_bare(content, self.base.radix()) {
                self.take_bare(line, content);
            } else if let Some((before, fraction)) = self.find_start(content) {
                self.take_line(line, before);
                self.skipped.digits_follow(0);
                self.numbers.push(Number::new(line, true));
                self.take_digits(line, fraction);
            } else if line::holds_digits(content, self.base.radix()) {
                self.take_digits(line, content);
            } else if let Some((name, value)) = self.find_bare_value(content) {
                self.skipped.text(line, name);
                self.take_digits(line, value);
            } else {
                self.skipped.text(line, whole);
                continue;
            }
            if stripped.is_some() {
                self.skipped.position_number();
            }
            if self.numbers.len() > MOST_NUMBERS {
                return Err(ReadError::TooManyNumbers);
            }
        }
        self.finish()
    }

    /// The digits so far of the number being read.
    fn count(&self) -> usize {
        self.numbers.last().map_or(0, |number| number.digits.len())
    }

    /// What stands before and after the `3.` with which pi starts on this line.
    fn find_start<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let (radix, is_under_way) = (self.base.radix(), self.count() >= LONG_STRETCH);
        let points = text.match_indices(['.', ',', '·']);
        let mut starts = points.filter_map(|(at, point)| {
            let before = text[..at].strip_suffix('3')?;
            let before = before.strip_suffix("0x").unwrap_or(before);
            let is_inside = before.ends_with(|c: char| c.is_alphanumeric() || ".-−".contains(c));
            (!is_inside).then_some((before, point, &text[at + point.len()..]))
        });
        let (before, _, after) = starts.find(|&(before, point, after)| {
            let digits = after.trim_start();
            let looks_like_pi = after.get(..2).is_some_and(|two| two == &self.opening[..2]);
            if line::starts_with_long_stretch(digits, radix) {
                // In a list of digits a comma follows every 3, and a digit may have become a point.
                let is_first = point == "." && !before.contains(|c: char| c.is_ascii_digit());
                return is_first
                    || self.count() == 0 && looks_like_pi
                    || is_label(before) && !is_under_way && point == "."
                    || self.resembles(digits.as_bytes()) && point == ".";
            }
            let ends_line = line::is_all_digits(line::unwrapped(after), radix);
            if point != "." && (self.count() > 0 || !after.starts_with(|c: char| c.is_digit(radix)))
            {
                return false;
            }
            ends_line && (is_label(before) || looks_like_pi && !is_under_way)
                || looks_like_pi && self.within_sentences
        })?;
        Some((before, after))
    }

    /// `pi = 31415`.
    fn find_bare_value<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let (name, value) = text.split_at(text.find('=')? + 1);
        let is_value = self.numbers.is_empty() && line::holds_digits(value, self.base.radix());
        (is_value && is_label(name)).then_some((name, value))
    }

    fn take_line(&mut self, line: usize, text: &str) {
        if line::holds_digits(text, self.base.radix()) {
            self.take_digits(line, text);
        } else {
            self.skipped.text(line, text);
        }
    }

    fn take_digits(&mut self, line: usize, text: &str) {
        if line::is_bare(text, self.base.radix()) {
            return self.take_bare(line, text);
        }
        line::split(text, self.base.radix(), |piece| match piece {
            Piece::Text(text) => self.skipped.text(line, text),
            Piece::Stray(c) if c.is_ascii_graphic() => self.digits_from(line).push(c as u8),
            Piece::Stray(_) => self.digits_from(line).push(b'?'),
            Piece::Digits(digits) => self.take_bare(line, digits),
        });
    }

    fn take_bare(&mut self, line: usize, text: &str) {
        // Blanks and commas come before the digits in ASCII.
        let is_digit = |byte: &u8| *byte >= b'0';
        if text.as_bytes().iter().any(is_digit) {
            let digits = text.bytes().filter(is_digit);
            self.digits_from(line)
                .extend(digits.map(|digit| digit.to_ascii_uppercase()));
        }
    }

    /// Where the next digits go, which stand on this line.
    fn digits_from(&mut self, line: usize) -> &mut Vec<u8> {
        self.skipped.digits_follow(self.count());
        if self.numbers.is_empty() {
            self.numbers.push(Number::new(line, false));
        }
        let number = self.numbers.last_mut().expect("one was just begun");
        if number.digits.len() < LONG_STRETCH
            && number
                .early_lines
                .last()
                .is_none_or(|&(_, last)| last < line)
        {
            number.early_lines.push((number.digits.len(), line));
        }
        &mut number.digits
    }

    /// Whether digits start as pi's do after the point, allowing for a few wrong ones.
    fn resembles(&self, digits: &[u8]) -> bool {
        let pairs = digits.iter().zip(self.opening.bytes());
        let agreeing: Vec<bool> = pairs
            .map(|(found, right)| found.to_ascii_uppercase() == right)
            .collect();
        let count = agreeing.iter().filter(|&&agrees| agrees).count();
        agreeing.starts_with(&[true; 4]) || count >= 2 && 4 * count >= 3 * agreeing.len()
    }

    fn finish(mut self) -> Result<Reading, ReadError> {
        let (mut copies, mut others) = (Vec::new(), Vec::new());
        for number in std::mem::take(&mut self.numbers) {
            for mut number in number.split_at(self.opening.as_bytes()) {
                if let (false, [b'3', fraction @ ..]) = (number.has_point, &number.digits[..])
                    && (self.resembles(fraction) || self.opening.as_bytes().starts_with(fraction))
                {
                    number.digits.remove(0);
                    number.has_point = true;
                }
                let is_pi =
                    number.has_point || number.digits.len() > 2 && self.resembles(&number.digits);
                if is_pi { &mut copies } else { &mut others }.push(number);
            }
        }
        if copies.len() + others.len() > MOST_NUMBERS {
            return Err(ReadError::TooManyNumbers);
        }
        let longest = copies.iter().map(|copy| copy.digits.len()).max();
        if let Some(other) = others.iter().max_by_key(|other| other.digits.len())
            && longest.is_none_or(|longest| other.digits.len() > longest.max(LONG_STRETCH))
        {
            return Err(ReadError::OtherNumber {
                line: other.line,
                start: excerpt(&other.start()),
            });
        }
        // Among prose, a lone 3 is a page number or the like.
        let longest = longest.filter(|&longest| longest > 0 || !self.skipped.has_text());
        let longest = longest.ok_or_else(|| ReadError::OnlyText(self.opening[..4].into()))?;
        // Beside a longer copy, a short one is a heading.
        let (copies, headings): (Vec<_>, _) = copies
            .into_iter()
            .partition(|copy| copy.digits.len() >= longest.min(LONG_STRETCH));
        for other in others.iter().chain(&headings) {
            let length = other.digits.len() + usize::from(other.has_point);
            self.skipped.number(other.line, &other.start(), length);
        }
        let copies = copies.into_iter().map(Number::into_copy).collect();
        Ok(Reading {
            base: self.base,
            copies,
            skipped: self.skipped,
        })
    }
}

/// Whether `before` is nothing but punctuation, or says that pi follows.
fn is_label(before: &str) -> bool {
    const LONGEST: usize = 200;
    if before.len() > LONGEST {
        return false;
    }
    let name = before
        .trim_end_matches(|c: char| c.is_whitespace() || c == '"')
        .to_lowercase();
    let names_pi = name
        .split(|c: char| !c.is_alphabetic())
        .any(|word| word == "pi" || word == "π");
    line::unwrapped(before).is_empty() || names_pi && name.ends_with(['=', '≈', ':', '~'])
}

impl Number {
    fn new(line: usize, has_point: bool) -> Self {
        Self {
            line,
            has_point,
            digits: Vec::new(),
            early_lines: Vec::new(),
        }
    }

    /// Cuts the number wherever pi starts afresh with no line that begins `3.` to say so.
    fn split_at(mut self, opening: &[u8]) -> Vec<Self> {
        let windows = self.digits.windows(opening.len()).enumerate();
        let found = windows.filter(|(_, window)| window[0] == opening[0] && *window == opening);
        let starts: Vec<usize> = found.map(|(at, _)| at).take(MOST_NUMBERS + 1).collect();
        let mut pieces = Vec::new();
        for start in starts.into_iter().rev() {
            let before = &self.digits[..start.min(self.digits.len())];
            let cut = before
                .strip_suffix(b"3.")
                .or(before.strip_suffix(b"3"))
                .unwrap_or(before)
                .len();
            let early_line = self
                .early_lines
                .iter()
                .find(|&&(offset, _)| (cut..=start).contains(&offset));
            // Anywhere else among the first digits, what comes before is a wrong digit.
            if cut >= LONG_STRETCH || cut > 0 && early_line.is_some() {
                let mut piece = Self::new(early_line.map_or(self.line, |&(_, line)| line), true);
                piece.digits = self.digits.split_off(start);
                self.digits.truncate(cut);
                pieces.push(piece);
            }
        }
        pieces.push(self);
        pieces.reverse();
        pieces
    }

    fn start(&self) -> String {
        let digits = self
            .digits
            .iter()
            .take(LONG_STRETCH)
            .copied()
            .map(char::from);
        if self.has_point { "3." } else { "" }
            .chars()
            .chain(digits)
            .collect()
    }

    fn into_copy(mut self) -> CopyOfPi {
        // The digits are kept through a computation that needs all the memory it can get.
        self.digits.shrink_to_fit();
        CopyOfPi {
            line: self.line,
            fraction: self.digits,
        }
    }
}
