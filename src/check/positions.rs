//! Telling the position numbers at the edge of a line from its digits.
//!
//! Punctuation may set them off: `51: 58209`, `58209 : 55`, `58209 (55)`. Where only a space or a
//! comma does, as in an OEIS b-file, they are known by counting up from line to line.

use super::line::{STRETCH, is_bare, is_separator, lines};

/// The position numbers of one file.
pub struct Positions {
    radix: u32,
    column: Option<Column>,
}

#[derive(Clone, Copy)]
enum Column {
    /// First on the line, and followed by this character.
    Leading(char),
    Trailing,
}

impl Positions {
    /// Looks for a column among the first lines of `text`.
    pub fn of(text: &str, radix: u32) -> Self {
        let mut positions = Self {
            radix,
            column: None,
        };
        let leading = [' ', '\t', ',', ';'].map(Column::Leading);
        let mut columns = leading.into_iter().chain([Column::Trailing]);
        positions.column = columns.find(|&column| positions.counts_up(text, column));
        positions
    }

    /// The line without its position number, if it has one. `count` digits came before it.
    pub fn strip<'a>(&self, line: &'a str, count: usize) -> Option<&'a str> {
        if !is_bare(line, self.radix)
            && let Some(rest) = bracketed(line).or_else(|| self.punctuated(line, count))
        {
            return Some(rest.trim());
        }
        let column = self.column?;
        let (position, rest) = column.split(line)?;
        // A last line may lack the number after it; its last group must not be taken for one.
        let is_near = || {
            let digits = self.digits_in(rest);
            position.abs_diff(count + digits) <= digits
        };
        (matches!(column, Column::Leading(_)) || is_near()).then_some(rest)
    }

    fn punctuated<'a>(&self, line: &'a str, count: usize) -> Option<&'a str> {
        let mut marks = [":", "|", "#", "//"]
            .into_iter()
            .filter(|mark| line.contains(mark));
        let (left, right) = marks.find_map(|mark| {
            line.split_once(mark)
                .filter(|(_, rest)| !rest.contains(mark))
        })?;
        // How far `label` is from being the position of `digits`, if it can be that at all.
        let miss = |label, digits: &'a str| {
            let (position, length) = (number_or_range(label)?, self.digits_in(digits));
            let miss = position
                .abs_diff(count)
                .min(position.abs_diff(count + length));
            let starts_with_digit = digits
                .trim_start()
                .starts_with(|c: char| c.is_digit(self.radix));
            (starts_with_digit && (miss <= 2 || length >= STRETCH)).then_some((miss, digits))
        };
        let readings = [miss(left, right), miss(right, left)];
        Some(
            readings
                .into_iter()
                .flatten()
                .min_by_key(|&(miss, _)| miss)?
                .1,
        )
    }

    fn counts_up(&self, text: &str, column: Column) -> bool {
        const LONGEST_HEADER: usize = 200;
        const SAMPLE: usize = 12;
        let is_numeric = |c: char| c.is_digit(self.radix) || is_separator(c) || c == '.';
        let sample: Vec<(usize, usize)> = lines(text)
            .take(LONGEST_HEADER)
            .filter_map(|(_, line)| column.split(line))
            .filter(|(_, rest)| rest.chars().all(is_numeric))
            .map(|(position, rest)| (position, self.digits_in(rest)))
            .take(SAMPLE)
            .collect();
        let Some(&(first, first_length)) = sample.first() else {
            return false;
        };
        // Positions count the digits of this line or the next, with the 3 or without; or they count lines.
        let is_step = |pair: &&[(usize, usize)]| {
            let [(position, length), (next, next_length)] = [pair[0], pair[1]];
            let step = next.wrapping_sub(position);
            step > 0 && [length, length.wrapping_sub(1), next_length, 1].contains(&step)
        };
        let (pairs, steps) = (sample.len() - 1, sample.windows(2).filter(is_step).count());
        // Groups of one or two digits can count up once by chance, so short files need long lines.
        let is_enough =
            steps >= 3 || steps >= 1 && first_length >= STRETCH && sample[1].0 >= STRETCH;
        first <= first_length + STRETCH && is_enough && steps >= pairs - pairs / 5
    }

    fn digits_in(&self, text: &str) -> usize {
        let bytes = text.bytes().map(char::from);
        bytes.filter(|c| c.is_digit(self.radix)).count()
    }
}

impl Column {
    /// The number in this column, and the rest of the line.
    fn split(self, line: &str) -> Option<(usize, &str)> {
        match self {
            Self::Leading(mark) => {
                let (label, rest) = line.split_once(mark)?;
                Some((number(label)?, rest.trim_start())).filter(|_| !rest.is_empty())
            }
            Self::Trailing => {
                let (rest, label) = line.rsplit_once(char::is_whitespace)?;
                Some((number(label)?, rest.trim_end()))
            }
        }
    }
}

/// What stands beside `(50)` or `[1-50]`.
fn bracketed(line: &str) -> Option<&str> {
    let beside = |(open, close): (char, char)| {
        let leading = || line.strip_prefix(open)?.split_once(close);
        let trailing = || {
            line.strip_suffix(close)?
                .rsplit_once(open)
                .map(|(rest, label)| (label, rest))
        };
        let (label, rest) = leading().or_else(trailing)?;
        number_or_range(label).map(|_| rest)
    };
    [('(', ')'), ('[', ']')].into_iter().find_map(beside)
}

fn number_or_range(text: &str) -> Option<usize> {
    match text.split_once(['-', '–']) {
        Some((first, last)) => number(last).and(number(first)),
        None => number(text),
    }
}

/// `1000`, `0001000` or `1,000`.
fn number(text: &str) -> Option<usize> {
    const LONGEST: usize = "10,000,000,000".len();
    let text = text.trim();
    let mut groups = text.as_bytes().split(|&byte| byte == b',').skip(1);
    if text.len() > LONGEST || groups.any(|group| group.len() != 3) {
        return None;
    }
    let mut digits = text
        .bytes()
        .map(char::from)
        .filter(|&c| c != ',')
        .map(|c| c.to_digit(10));
    let first = digits.next()?? as usize;
    digits.try_fold(first, |value, digit| Some(10 * value + digit? as usize))
}
