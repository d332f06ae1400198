//! Telling digits from prose within one line.

/// So many digits in a row are more than the year or the count that prose may hold.
pub const STRETCH: usize = 10;
/// So many digits in a row are no number in a sentence, whatever stands around them.
pub const LONG_STRETCH: usize = 20;

/// A part of a line.
#[derive(Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Digits(&'a str),
    /// One character where a digit should be, such as the letter O. It counts as a wrong digit.
    Stray(char),
    Text(&'a str),
}

/// Whether `c` only makes digits easier to read. bc ends its lines with a backslash.
pub fn is_separator(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            ',' | ';' | '|' | '_' | '\'' | '’' | '\\' | '\u{feff}' | '\u{200b}' | '\u{ad}'
        )
}

/// The line without the quotes, brackets and ellipsis around its digits.
pub fn unwrapped(line: &str) -> &str {
    let line = line.trim_start_matches(|c| is_separator(c) || "\"[{(".contains(c));
    line.trim_end_matches(|c| is_separator(c) || "\"]});.…".contains(c))
}

/// Whether the line holds digits of the number, as opposed to prose that may mention numbers.
pub fn holds_digits(line: &str, radix: u32) -> bool {
    if line.starts_with(['#', '%', ';']) || line.starts_with("//") {
        return false;
    }
    let line = unwrapped(line);
    let after_word = |(at, mark): (usize, &str)| &line[at + mark.len()..];
    let mut words = line
        .match_indices(|c: char| !c.is_alphanumeric())
        .map(after_word);
    is_all_digits(line, radix)
        || starts_with_stretch(line, radix)
        || words.any(|rest| starts_with_long_stretch(rest, radix))
}

/// Whether there is nothing but digits, blanks and commas. Nearly all of a long file is so, and
/// needs no closer look.
pub fn is_bare(text: &str, radix: u32) -> bool {
    let is_hexadecimal = radix == 16;
    text.bytes().all(|byte| {
        matches!(byte, b'0'..=b'9' | b' ' | b'\t' | b',')
            || is_hexadecimal && byte.is_ascii_hexdigit()
    })
}

/// Whether there is nothing but digits and separators.
pub fn is_all_digits(text: &str, radix: u32) -> bool {
    text.chars().all(|c| c.is_digit(radix) || is_separator(c))
}

pub fn starts_with_long_stretch(text: &str, radix: u32) -> bool {
    starts_with_digits(text, LONG_STRETCH, radix, is_separator)
}

/// Commas do not count here, or `1,000,000,000 digits` would.
fn starts_with_stretch(text: &str, radix: u32) -> bool {
    starts_with_digits(text, STRETCH, radix, char::is_whitespace)
        || starts_with_long_stretch(text, radix)
}

fn starts_with_digits(text: &str, count: usize, radix: u32, skip: fn(char) -> bool) -> bool {
    let digits = text.chars().filter(|&c| !skip(c)).take(count);
    text.starts_with(|c: char| c.is_digit(radix))
        && digits.take_while(|c| c.is_digit(radix)).count() == count
}

/// Hands `take` the pieces of a line in order. All but separators is in one of them.
pub fn split<'a>(line: &'a str, radix: u32, mut take: impl FnMut(Piece<'a>)) {
    let line = unwrapped(line);
    let (mut taken, mut searched, mut in_text) = (0, 0, false);
    while let Some(offset) = line[searched..].find(|c: char| c.is_digit(radix)) {
        let start = searched + offset;
        let end = line[start..]
            .find(|c: char| !c.is_digit(radix))
            .map_or(line.len(), |length| start + length);
        let (gap, run) = (&line[taken..start], &line[start..end]);
        in_text |= !line[searched..start].chars().all(is_separator)
            || start > 0 && begins_word(run, &line[end..], radix);
        searched = end;
        if in_text {
            match stray(gap, run).filter(|_| taken > 0) {
                Some(c) => take(Piece::Stray(c)),
                None if starts_with_stretch(&line[start..], radix) => {
                    let (text, whole_part) = before_wrong_whole_part(gap);
                    take(Piece::Text(text));
                    whole_part.chars().for_each(|c| take(Piece::Stray(c)));
                }
                None => continue,
            }
        }
        take(Piece::Digits(run));
        (taken, in_text) = (end, false);
    }
    take(Piece::Text(&line[taken..]));
}

/// Splits off a final `4.` or `-3.`, for pi's decimals behind those are not pi.
fn before_wrong_whole_part(gap: &str) -> (&str, &str) {
    let Some(number) = gap.strip_suffix('.') else {
        return (gap, "");
    };
    let before_digits = number.trim_end_matches(|c: char| c.is_ascii_digit());
    let before_sign = before_digits.strip_suffix(['-', '−']);
    let parts = gap.split_at(before_sign.unwrap_or(before_digits).len());
    if before_digits == number || parts.1 == "3." {
        return (gap, "");
    }
    parts
}

/// As in `1st`, or in hexadecimal the E of `End`.
fn begins_word(run: &str, after: &str, radix: u32) -> bool {
    let mut after = after.chars();
    run.len() < 5
        && after.next().is_some_and(char::is_alphabetic)
        && !after.next().is_some_and(|c| c.is_digit(radix))
}

/// The gap's only character, unless it begins a suffix such as `e0`, `f64` or Mathematica's `` `20 ``.
fn stray(gap: &str, next_run: &str) -> Option<char> {
    let c: char = gap.parse().ok()?;
    let is_suffix = match c {
        'e' | 'E' | 'd' | 'D' | 'p' => {
            next_run.len() <= 3 && next_run.bytes().all(|digit| digit == b'0')
        }
        'f' => ["32", "64", "128"].contains(&next_run),
        _ => c == '`' || is_separator(c),
    };
    (!is_suffix).then_some(c)
}

/// The lines that are not blank, trimmed and with their numbers.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let numbered = (1..).zip(text.lines().map(str::trim));
    numbered.filter(|(_, line)| !line.is_empty())
}
