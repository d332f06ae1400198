//! The account of all that a reading left out.

/// Text or a number that is no part of pi, on one line or on several in a row.
#[derive(Debug)]
struct Passage {
    first_line: usize,
    last_line: usize,
    excerpt: String,
    /// `None` for prose.
    length_of_number: Option<usize>,
    /// How many digits came before it, if more came after it.
    interrupts_after: Option<usize>,
}

/// What was skipped, apart from blanks, separators, quotes and brackets.
#[derive(Debug, Default)]
pub struct Skipped {
    passages: Vec<Passage>,
    /// The passages from this index on came after the latest digit.
    since_digits: usize,
    /// Passages beyond the number that is kept.
    unlisted: usize,
    position_numbers: usize,
}

impl Skipped {
    const MOST_KEPT: usize = 1000;
    const MOST_SHOWN: usize = 10;

    pub(super) fn text(&mut self, line: usize, text: &str) {
        let text = text.trim();
        match self.passages[self.since_digits..].last_mut() {
            _ if text.is_empty() => {}
            Some(passage) => passage.last_line = line,
            None => self.push(line, text, None),
        }
    }

    pub(super) fn number(&mut self, line: usize, start: &str, length: usize) {
        self.push(line, start, Some(length));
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

    fn push(&mut self, line: usize, text: &str, length_of_number: Option<usize>) {
        if self.passages.len() >= Self::MOST_KEPT && length_of_number.is_none() {
            self.unlisted += 1;
            return;
        }
        self.passages.push(Passage {
            first_line: line,
            last_line: line,
            excerpt: excerpt(text),
            length_of_number,
            interrupts_after: None,
        });
    }

    /// A sentence for each thing skipped, in the order of the file.
    pub fn sentences(&self) -> Vec<String> {
        let mut shown: Vec<&Passage> = self.passages.iter().collect();
        // Where not all can be shown, skipped numbers matter most.
        shown.sort_by_key(|passage| std::cmp::Reverse(passage.length_of_number));
        shown.truncate(Self::MOST_SHOWN);
        shown.sort_by_key(|passage| passage.first_line);
        let others = self.unlisted + self.passages.len() - shown.len();
        let mut sentences: Vec<String> = shown.into_iter().map(Passage::sentence).collect();
        if others > 0 {
            sentences.push(format!("skipped text in {others} more places"));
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
        let what = match (self.length_of_number, self.interrupts_after) {
            (Some(length), _) => format!("a separate {length}-digit number"),
            (_, Some(count)) => format!("text in the middle of the digits, after digit {count},"),
            _ => "text".into(),
        };
        if first_line == last_line {
            format!("skipped {what} on line {first_line}: {excerpt}")
        } else {
            format!("skipped {what} on lines {first_line} to {last_line}, from {excerpt}")
        }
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
