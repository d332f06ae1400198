//! The second stage of reading: from a text to its runs of digits, and what parts them.

use std::iter::{repeat_n, successors};

use crate::support::units::Base;

/// What stands between two runs. Of several things, the last in this list counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Only there for the eye: blanks, line ends, `&nbsp;`, `\,`, the joint of two strings.
    Blank,
    /// Punctuation or markup, which may part groups of digits or whole numbers.
    Mark,
    /// Words, or the quote or bracket that ends a value.
    Text,
    /// A sign that digits were left out.
    Dots,
}

#[derive(Clone, Copy)]
pub struct Run<'t> {
    text: &'t str,
    base: Base,
    pub gap: Gap,
    pub gap_text: &'t str,
    pub start: usize,
    pub digits: &'t str,
    /// The length of the digits, with the leading zeros that a word such as `0x3707344` omits.
    pub width: usize,
    is_word: bool,
    pub exponent: Option<i64>,
    pub end: usize,
}

impl<'t> Run<'t> {
    pub fn all(text: &'t str, base: Base) -> impl Iterator<Item = Self> {
        successors(Self::find(text, base, 0, Gap::Blank), Self::next)
    }

    pub fn next(&self) -> Option<Self> {
        let gap = self.exponent.map_or(Gap::Blank, |_| Gap::Text);
        let mut next = Self::find(self.text, self.base, self.end, gap)?;
        if self.is_word
            && next.is_word
            && self.width.is_multiple_of(2)
            && next.width + 3 >= self.width
        {
            next.width = next.width.max(self.width);
        }
        Some(next)
    }

    fn find(text: &'t str, base: Base, from: usize, mut gap: Gap) -> Option<Self> {
        let is_hex = base == Base::Hexadecimal;
        let is_digit = |byte: &u8| byte.is_ascii_digit() || is_hex && byte.is_ascii_hexdigit();
        let span = |text: &str| text.bytes().take_while(is_digit).count();
        let (mut at, mut quotes) = (from, 0);
        let (prefix, length) = loop {
            let rest = &text[at..];
            let prefix = match (base, rest.as_bytes()) {
                (_, []) => return None,
                (Base::Hexadecimal, [b'0' | b'\\', b'x' | b'X', ..]) => 2,
                (Base::Binary, [b'0', b'b', ..]) => 2,
                _ => 0,
            };
            let length = span(&rest[prefix..]);
            // In hexadecimal, "End" starts with a digit.
            let is_name = length < 8 && rest.starts_with(char::is_alphabetic);
            if length > 0 && !(is_name && rest[length..].starts_with(char::is_alphabetic)) {
                break (prefix, length);
            }
            let (mut skipped, kind) = markup(rest);
            // A name keeps its digits, unless they are many or it is one letter among digits.
            if let Some(letters) = rest.bytes().take(skipped).position(|byte| is_digit(&byte))
                && (kind == Gap::Text && letters > 0)
                && (span(&rest[letters..]) >= 8
                    || letters == 1 && at == from && from > 0 && !is_type(&rest[..skipped]))
            {
                skipped = letters;
            }
            quotes += usize::from(rest.starts_with(['"', '\'']));
            (at, gap) = (at + skipped, gap.max(kind));
        };
        let gap_text = &text[from..at];
        if gap == Gap::Mark && quotes > 0 {
            let is_joint = gap_text
                .chars()
                .all(|c| c.is_whitespace() || "\"'+.&|_\\n".contains(c));

            gap = if is_joint && quotes > 1 || gap_text == "'" {
                Gap::Blank
            } else {
                Gap::Text
            };
        }
        let end = at + prefix + length;
        let exponent = exponent(&text[end..], is_hex);
        Some(Self {
            text,
            base,
            gap,
            gap_text,
            start: at,
            digits: &text[at + prefix..end],
            width: length,
            is_word: prefix > 0,
            exponent: exponent.map(|(value, _)| value),
            end: exponent.map_or(end, |(_, rest)| text.len() - rest.len()),
        })
    }

    /// The digits in capitals.
    pub fn bytes(&self) -> impl Iterator<Item = u8> + use<'t> {
        let digits = self.digits.bytes().map(|digit| digit.to_ascii_uppercase());
        repeat_n(b'0', self.width - self.digits.len()).chain(digits)
    }

    pub fn starts_line(&self) -> bool {
        self.start == self.gap_text.len() || self.gap_text.contains('\n')
    }

    /// The digits from here on, across markup and the first gap's like: enough to know pi by.
    pub fn window(&self) -> Vec<u8> {
        let mut first = None;
        let runs = successors(Some(*self), |run| {
            let next = run.next()?;
            let is_alike = next.gap_text.trim() == *first.get_or_insert(next.gap_text.trim());
            (next.gap <= Gap::Mark || is_alike && next.gap_text.len() < 40).then_some(next)
        });
        let length = if self.base == Base::Binary { 100 } else { 32 };
        runs.flat_map(|run| run.bytes()).take(length).collect()
    }

    /// How many digits stand here on one line with only blanks between them, and their last run.
    pub fn stretch(&self) -> (usize, Self) {
        let beside = |run: &Self| {
            run.next()
                .filter(|run| run.gap == Gap::Blank && !run.starts_line())
        };
        let runs = successors(Some(*self), beside).take(1000);
        runs.fold((0, *self), |(length, _), run| (length + run.width, run))
    }

    /// Whether `next` is the fraction of this run, and whether it touches the point.
    pub fn point_before(&self, next: &Self) -> Option<bool> {
        let is_comma = next.gap_text == "," && next.width > 1 && !self.gap_text.contains(',');
        let touches = matches!(next.gap_text, "." | "·" | "{,}" | "{.}") && self.width < 10;
        let is_apart =
            next.gap_text.starts_with('.') && next.gap <= Gap::Mark && self.starts_line();
        let is_whole = self.width == 1 || self.digits == self.base.three();
        (touches || is_whole && (is_comma || is_apart)).then_some(touches || is_comma)
    }

    /// The value of `51`, `1,000` or the start of `51-100`, and the last run of it.
    pub fn number(&self) -> Option<(usize, Self)> {
        let value = |run: &Self| (run.width < 10).then(|| run.digits.parse::<usize>().ok())?;
        let (mut number, mut last, mut is_range) = (value(self)?, *self, false);
        while self.text[last.end..].starts_with([',', '-', '–']) && last.end < self.start + 25 {
            let Some(next) = last.next() else { break };
            match next.gap_text {
                "," if next.width == 3 && is_range => {}
                "," if next.width == 3 => {
                    number = number.checked_mul(1000)?.checked_add(value(&next)?)?
                }
                "-" | "–" if !is_range => is_range = true,
                _ => break,
            }
            last = next;
        }
        Some((number, last))
    }
}

fn is_type(suffix: &str) -> bool {
    matches!(suffix, "u8" | "u32" | "u64" | "f32" | "f64" | "f128")
}

/// The length and kind of the word, tag, entity, macro or character with which `text` starts.
fn markup(text: &str) -> (usize, Gap) {
    let first = text.chars().next().unwrap_or(' ');
    let rest = &text[first.len_utf8()..];
    let name =
        |is_part: fn(&u8) -> bool| &rest[..rest.bytes().take(200).take_while(is_part).count()];
    let (rest, gap) = match first {
        ' ' | '\n' | '\u{200b}' | '\u{2060}' | '\u{ad}' | '’' | '~' => ("", Gap::Blank),
        '…' | '⋯' | '⋮' => ("", Gap::Dots),
        '.' if rest.trim_start().starts_with('.') => ("", Gap::Dots),
        '%' | '&' if rest.starts_with('\n') => ("", Gap::Blank),
        '}' | ']' | '=' | '`' => ("", Gap::Text),
        '\\' if rest.starts_with([',', ';', ':', '!', '-']) => (&rest[..1], Gap::Blank),
        '\\' => match name(u8::is_ascii_alphabetic) {
            name @ ("" | "n" | "allowbreak" | "quad" | "thinspace") => (name, Gap::Blank),
            name => (
                name,
                if name.contains("dots") {
                    Gap::Dots
                } else {
                    Gap::Mark
                },
            ),
        },
        // A terminal's colours.
        '\x1b' => (
            name(|byte| b"[0123456789;m".contains(byte))
                .split_inclusive('m')
                .next()
                .unwrap_or(""),
            Gap::Blank,
        ),
        '&' => match name(|byte| byte.is_ascii_alphanumeric() || *byte == b'#') {
            name if !rest[name.len()..].starts_with(';') => ("", Gap::Mark),
            name @ ("hellip" | "#8230") => (&rest[..=name.len()], Gap::Dots),
            name => (&rest[..=name.len()], Gap::Blank),
        },
        '<' => match rest
            .bytes()
            .take(200)
            .position(|byte| byte == b'>')
            .map(|end| &rest[..=end])
        {
            // An attribute may hold pi itself, and what looks like a tag may be a comparison.
            Some(tag)
                if tag.bytes().filter(u8::is_ascii_digit).count() < 8 && !tag.contains("3.14") =>
            {
                let name = tag.trim_start_matches('/').split([' ', '/', '>']).next();
                let is_inline =
                    matches!(name, Some("br" | "wbr" | "b" | "i" | "u" | "em" | "strong"));
                (tag, if is_inline { Gap::Blank } else { Gap::Mark })
            }
            _ => ("", Gap::Mark),
        },
        _ if first.is_ascii_alphanumeric() => {
            let name = name(u8::is_ascii_alphanumeric);
            let is_word = |word: &&str| text[..=name.len()].eq_ignore_ascii_case(word);
            let omits = ["last", "omitted", "skipped", "snip"].iter().any(is_word);
            (name, if omits { Gap::Dots } else { Gap::Text })
        }
        _ if first.is_whitespace() => ("", Gap::Blank),
        _ => (
            "",
            if first.is_alphabetic() {
                Gap::Text
            } else {
                Gap::Mark
            },
        ),
    };
    (first.len_utf8() + rest.len(), gap)
}

/// The value of the `e+05`, `D0` or `× 10^5` with which `text` starts, and what follows it.
fn exponent(text: &str, is_hex: bool) -> Option<(i64, &str)> {
    let text = text.strip_prefix(' ').unwrap_or(text);
    if text.starts_with(|c: char| c.is_ascii_digit() || c == '\n') {
        return None;
    }
    let after = |text, marks: &[&str]| marks.iter().find_map(|mark| str::strip_prefix(text, mark));
    let letters: &[&str] = if is_hex {
        &["p", "P"]
    } else {
        &["e", "E", "d", "D", "q", "Q", "*^"]
    };
    let power = after(text, letters).or_else(|| {
        let ten = after(text, &["×", "x", "*", "·", "\\times", "\\cdot", "&times;"])?;
        let power = ten.trim_start().strip_prefix("10")?;
        let is_raised = power.starts_with(|c: char| !c.is_ascii());
        after(power, &["^{", "^", "**", "<sup>"]).or(is_raised.then_some(power))
    })?;
    let plain = |c| {
        "0123456789-+⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
            .chars()
            .position(|known| known == c)
            .map(|at| char::from(b"0123456789-+"[at % 12]))
    };
    let value: String = power.chars().map_while(plain).take(6).collect();
    let end = power
        .char_indices()
        .nth(value.len())
        .map_or(power.len(), |(end, _)| end);
    (value.len() < 6).then_some((value.parse().ok()?, &power[end..]))
}
