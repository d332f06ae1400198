//! Numbers that give a position in pi: those that count the digits so far, and those of an excerpt.

use std::iter::successors;

use super::{CERTAIN, Choice, Result, STRETCH};
use crate::check::runs::{Gap, Run};

impl Choice<'_, '_> {
    /// If `run` gives the count of digits so far, skips it and returns its last run.
    pub(super) fn position<'t>(&mut self, run: &Run<'t>) -> Result<Option<Run<'t>>> {
        let at = self.count();
        let number = run.number().filter(|(number, _)| number.abs_diff(at) <= 2);
        let (Some((_, last)), Some(copy)) = (number, self.copies.last()) else {
            return Ok(None);
        };
        let (next, follows_digits) = (last.next(), self.trail.end == self.trail.taken_end);
        let is_apart =
            run.gap >= Gap::Text || run.gap_text.contains([':', '(', '[', '#', '/', '<']);
        if !run.starts_line()
            && !(follows_digits && (is_apart || next.is_none_or(|next| next.starts_line())))
        {
            return Ok(None);
        }
        let with = self.pi.odds(at, &run.window())?;
        // Until a file is known to have positions, a group that is nearly pi's has a wrong digit.
        let is_unlike = with < 2.0 && run.width > 1 || with < 1e3 && copy.positions > 0;
        if !is_unlike && self.odds_without(&last)? <= with.max(100.0) {
            return Ok(None);
        }
        // "1000 digits" is reported as text.
        let in_prose = self.text[last.end..].starts_with(" digit") || run.gap > Gap::Mark;
        let is_joined = self.is_adjacent(run) && !in_prose;
        if let Some(copy) = self.copies.last_mut().filter(|_| is_joined) {
            copy.cover(run.start..last.end, true);
            copy.positions += 1;
        }
        self.trail.end = last.end;
        Ok(Some(last))
    }

    /// Where an excerpt goes on, by a number just before `run` or at the end of its line.
    pub(super) fn stated_offset(
        &mut self,
        run: &Run,
        window: &[u8],
        is_numbered: bool,
    ) -> Option<usize> {
        let (at, has_dots, (line, last)) = (self.count(), self.trail.has_dots, run.stretch());
        let label = last
            .next()
            .filter(|label| !label.starts_line())
            .and_then(|label| label.number());
        let mut numbers = self.trail.numbers.clone();
        numbers.extend(label.map(|(number, _)| number));
        // A number that is no position must not set off a long computation.
        let is_round =
            |number: usize| number % 50 <= 1 && (number % 100_000 + 100) % 100_000 <= 101;
        numbers
            .retain(|&number| number <= 1_000_000 || (has_dots || is_numbered) && is_round(number));
        let is_label = line < STRETCH && last.next().is_some_and(|next| next.gap != Gap::Blank);
        if window.len() < STRETCH || is_label || numbers.is_empty() {
            return None;
        }
        let block = successors(Some(*run), |run| {
            run.next().filter(|run| run.gap == Gap::Blank)
        });
        let block: usize = block.take(2000).map(|run| run.width).sum();
        // It counts to the first digit, the last of the line or the last of all, with the 3 or without.
        let starts = |&number: &usize| {
            let behind = [0, 1, 2, line, line + 1, block, block + 1];
            behind
                .map(|behind| number.saturating_sub(behind))
                .into_iter()
                .chain([number.saturating_add(at)])
        };
        let mut offsets = numbers
            .iter()
            .rev()
            .flat_map(starts)
            .filter(|&offset| offset > at);
        let found = offsets.find(|&offset| {
            self.pi
                .odds(offset, window)
                .is_ok_and(|odds| odds >= CERTAIN)
        });
        // In a file that numbers its lines, the number holds even if the digits are all wrong.
        let labelled = match label {
            Some((last, _)) => last.checked_sub(line),
            None => numbers
                .last()
                .filter(|_| !run.starts_line())
                .map(|first| first - first % 10 % 2),
        };
        let is_binding =
            |&offset: &usize| is_numbered && has_dots && line >= STRETCH && offset > at;
        found.or(labelled
            .filter(is_binding)
            .filter(|&offset| self.pi.fraction(offset).is_ok()))
    }
}
