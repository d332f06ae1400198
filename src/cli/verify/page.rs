//! Sets headings, prose and equations as plain text or as LaTeX.
//!
//! Callers write mathematics in a part of LaTeX that reads well once `$`, `\` and braces are removed.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::prove::Monomial;

/// How a page is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Text,
    Latex,
}

/// Uses no package, so that the smallest TeX installation compiles it.
/// A formula is a paragraph, because a display breaks neither across lines nor across pages.
const PREAMBLE: &str = r"\documentclass{article}
\setlength{\textwidth}{16cm}
\setlength{\oddsidemargin}{0cm}
\setlength{\parindent}{0pt}
\newcommand{\formula}[1]{\par\medskip{\raggedright\leftskip=4em\lineskiplimit=4pt\lineskip=4pt
  \noindent\hspace*{-2em}$\displaystyle #1$\par}\medskip}
\begin{document}
";

const TEXT_WIDTH: usize = 80;
/// The digits that fit above a fraction bar on a line of LaTeX.
const FRACTION_DIGITS: usize = 60;
/// TeX holds a paragraph in a fixed memory, so a longer formula is set as several.
const FORMULA_BYTES: usize = 20_000;

/// A document in the making.
pub struct Page {
    notation: Notation,
    lines: Vec<String>,
}

impl Page {
    pub fn new(notation: Notation) -> Self {
        Self {
            notation,
            lines: Vec::new(),
        }
    }

    pub fn title(&mut self, title: &str) {
        self.lines.push(match self.notation {
            Notation::Text => format!("\n{}\n{}", plain(title), "=".repeat(plain(title).len())),
            Notation::Latex => format!("\n\\section*{{{title}}}"),
        });
    }

    pub fn heading(&mut self, heading: &str) {
        self.lines.push(match self.notation {
            Notation::Text => format!("\n{heading}"),
            Notation::Latex => format!("\n\\subsection*{{{heading}}}"),
        });
    }

    pub fn prose(&mut self, prose: &str) {
        self.lines.extend(match self.notation {
            Notation::Text => fill(plain(prose).split(' '), TEXT_WIDTH - 2)
                .iter()
                .map(|line| format!("  {line}"))
                .collect(),
            Notation::Latex => fill(prose.split(' '), TEXT_WIDTH),
        });
    }

    /// A formula, whose lines break between its `pieces`.
    pub fn formula(&mut self, pieces: &[String]) {
        let pieces = pieces.iter().map(String::as_str);
        match self.notation {
            Notation::Text => {
                let pieces: Vec<_> = pieces.map(plain).collect();
                let lines = fill(pieces.iter().map(String::as_str), TEXT_WIDTH - 10);
                self.lines
                    .push(format!("    {}", lines.join("\n          ")));
            }
            Notation::Latex => {
                for part in fill(pieces, FORMULA_BYTES) {
                    let lines = fill(part.split(' '), TEXT_WIDTH);
                    self.lines
                        .push(format!("\\formula{{{}}}", lines.join("\n  ")));
                }
            }
        }
    }

    pub fn number(&self, number: &BigRational) -> String {
        write_number(number, self.notation)
    }

    /// The terms of a polynomial in sin x, as pieces of a formula.
    pub fn sum(&self, terms: impl IntoIterator<Item = (Monomial, BigRational)>) -> Vec<String> {
        signed_terms(terms, r"\sin(x)", self.notation)
    }

    pub fn finish(self) -> String {
        let body = self.lines.join("\n");
        match self.notation {
            Notation::Text => format!("{}\n", body.trim_start()),
            Notation::Latex => format!("{PREAMBLE}{body}\n\n\\end{{document}}\n"),
        }
    }
}

fn plain(latex: &str) -> String {
    latex
        .replace(r"\dots", "...")
        .replace(r"\quad", "")
        .replace(['$', '\\', '{', '}'], "")
}

/// Joins `words` by spaces into lines of at most `width` bytes, or of one longer word.
pub fn fill<'a>(words: impl Iterator<Item = &'a str>, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() <= width => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// `-3 v^2`, `+ v`, `- 1/2`, for a `variable` v; or `0` if there are no terms.
pub fn signed_terms(
    terms: impl IntoIterator<Item = (Monomial, BigRational)>,
    variable: &str,
    notation: Notation,
) -> Vec<String> {
    let write_term = |(position, (monomial, coefficient)): (usize, (Monomial, BigRational))| {
        let mut factors = match (monomial.degree, notation) {
            (0, _) => vec![],
            (1, _) => vec![variable.to_owned()],
            (degree, Notation::Text) => vec![format!("{variable}^{degree}")],
            (degree, Notation::Latex) => vec![format!("{variable}^{{{degree}}}")],
        };
        factors.extend(monomial.cosine.then(|| r"\cos(x)".to_owned()));
        if factors.is_empty() || !coefficient.abs().is_one() {
            factors.insert(0, write_number(&coefficient.abs(), notation));
        }
        let sign = match (position, coefficient.is_negative()) {
            (0, false) => "",
            (0, true) => "-",
            (_, false) => "+ ",
            (_, true) => "- ",
        };
        format!("{sign}{}", factors.join(" "))
    };
    let pieces: Vec<_> = terms.into_iter().enumerate().map(write_term).collect();
    if pieces.is_empty() {
        vec!["0".to_owned()]
    } else {
        pieces
    }
}

fn write_number(number: &BigRational, notation: Notation) -> String {
    if notation == Notation::Text {
        return number.to_string();
    }
    let sign = if number.is_negative() { "-" } else { "" };
    let (above, below) = (
        number.numer().magnitude().to_string(),
        number.denom().to_string(),
    );
    if number.is_integer() {
        format!("{sign}{}", breakable(&above))
    } else if above.len().max(below.len()) <= FRACTION_DIGITS {
        format!(r"{sign}\frac{{{above}}}{{{below}}}")
    } else {
        format!(r"{sign}({} / {})", breakable(&above), breakable(&below))
    }
}

fn breakable(digits: &str) -> String {
    let groups = digits.as_bytes().chunks(20).map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(r" \allowbreak ")
}
