//! The account of all that a reading left out.

/// Text or a number that is no part of pi, on one line or on several in a row.
#[derive(Debug)]
struct Passage {
    first_line: usize,
    last_line: usize,
    excerpt: String,
    kind: Kind,
    /// The decimal digits in it, most of which the excerpt may hide.
    digits: usize,
    /// How many digits came before it, if more came after it.
    interrupts_after: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Text,
    Number,
}

/// What was skipped, apart from blanks, separators, quotes and brackets.
#[derive(Debug, Default)]
pub struct Skipped {
    passages: Vec<Passage>,
    /// The passages from this index on came after the latest digit.
    since_digits: usize,
    /// Passages beyond the number that is kept.
    unlisted: usize,
    unlisted_digits: usize,
    position_numbers: usize,
}

impl Skipped {
    const MOST_KEPT: usize = 1000;
    const MOST_SHOWN: usize = 10;

    pub(super) fn text(&mut self, line: usize, text: &str) {
        let text = text.trim();
        let digits = text.bytes().filter(u8::is_ascii_digit).count();
        let is_full = self.passages.len() >= Self::MOST_KEPT;
        match self.passages[self.since_digits..].last_mut() {
            _ if text.is_empty() => {}
            Some(passage) => {
                passage.last_line = line;
                passage.digits += digits;
            }
            None if is_full => {
                self.unlisted += 1;
                self.unlisted_digits += digits;
            }
            None => self.push(Kind::Text, line, text, digits),
        }
    }

    pub(super) fn number(&mut self, line: usize, start: &str, length: usize) {
        self.push(Kind::Number, line, start, length);
    }

    pub(super) fn has_text(&self) -> bool {
        self.passages
            .iter()
            .any(|passage| passage.kind == Kind::Text)
    }

    pub(super) fn position_number(&mut self) {
        self.position_numbers += 1;
    }

    /// Digits follow, after `count` others of the same number.
    pub(super) fn digits_follow(&mut self, count: usize) {
        for passage in &mut self.passages[self.since_digits..] {
            passage.interrupts_after = (count > 0).then_some(count);
        }
        self.since_digits = self.passages.len();
    }

    fn push(&mut self, kind: Kind, line: usize, text: &str, digits: usize) {
        self.passages.push(Passage {
            first_line: line,
            last_line: line,
            excerpt: excerpt(text),
            kind,
            digits,
            interrupts_after: None,
        });
    }

    /// A sentence for each thing skipped, in the order of the file.
    pub fn sentences(&self) -> Vec<String> {
        let mut shown: Vec<&Passage> = self.passages.iter().collect();
        // Where not all can be shown, skipped digits matter most.
        shown.sort_by_key(|passage| std::cmp::Reverse(passage.digits));
        let hidden = shown.split_off(shown.len().min(Self::MOST_SHOWN));
        shown.sort_by_key(|passage| passage.first_line);
        let mut sentences: Vec<String> = shown.into_iter().map(Passage::sentence).collect();
        if !hidden.is_empty() {
            let digits: usize = hidden.iter().map(|passage| passage.digits).sum();
            let text = text_with(digits + self.unlisted_digits);
            sentences.push(match self.unlisted + hidden.len() {
                1 => format!("skipped {text} in one more place"),
                places => format!("skipped {text} in {places} more places"),
            });
        }
        match self.position_numbers {
            0 => {}
            1 => sentences.push("skipped a position number".into()),
            lines => sentences.push(format!("skipped the position numbers on {lines} lines")),
        }
        sentences
    }
}

impl Passage {
    fn sentence(&self) -> String {
        let Self {
            first_line,
            last_line,
            excerpt,
            ..
        } = self;
        let text = text_with(self.digits);
        let what = match (self.kind, self.interrupts_after) {
            (Kind::Number, _) => format!("a separate {}-digit number", self.digits),
            (_, Some(count)) => format!("{text} in the middle of pi, after digit {count},"),
            _ => text,
        };
        if first_line == last_line {
            format!("skipped {what} on line {first_line}: {excerpt}")
        } else {
            format!("skipped {what} on lines {first_line} to {last_line}, from {excerpt}")
        }
    }
}

fn text_with(digits: usize) -> String {
    match digits {
        0 => "text".into(),
        1 => "text with 1 digit".into(),
        _ => format!("text with {digits} digits"),
    }
}

/// The start of a text in quotes, with nothing in it that a terminal would act on.
pub(super) fn excerpt(text: &str) -> String {
    const LENGTH: usize = 50;
    match text.char_indices().nth(LENGTH) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
