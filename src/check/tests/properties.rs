//! What holds for any layout, and for any bytes.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::kinds::{forms, written};
use super::*;
use crate::testing::seeded;

/// Pieces that mean something to the reader.
const TOKENS: &str = r#"(3\.|3|11\.|0x|14159265358979323846|243F6A88|0010010000|[0-9]{1,6}|pi =|\.\.\.|&nbsp;|\\dots|<td>|e\+0|× 10⁵|[ \n\r\t.,;:|()#=eπ−&<>"'\\\-\x00])"#;

/// The digit at `place` becomes another, `by` further on.
fn altered(digits: &str, place: usize, by: u32) -> String {
    let radix = 1 + digits.chars().filter_map(|c| c.to_digit(16)).max().unwrap();
    let old = char::from(digits.as_bytes()[place]).to_digit(16).unwrap();
    let new = char::from_digit((old + 1 + by % (radix - 1)) % radix, 16).unwrap();
    format!(
        "{}{}{}",
        &digits[..place],
        new.to_ascii_uppercase(),
        &digits[place + 1..]
    )
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_changed_digit_is_read_as_it_stands(
        place in prop_oneof![0..30usize, 0..300usize],
        by in 0..9u32,
        group in 0..12usize,
        line in 0..100usize,
    ) {
        let fraction = altered(&DECIMALS[..300], place, by);
        let (copies, _) = copies_and_remarks(&laid_out(fraction.as_bytes(), group, line));
        prop_assert_eq!(copies, [fraction]);
    }

    #[test]
    fn no_layout_with_one_altered_digit_is_correct(
        (form, digits) in select(forms()),
        length in 150..250usize,
        place in prop_oneof![0..20usize, 0..250usize, 245..250usize],
        by in 0..15u32,
    ) {
        // Words of a fixed width are whole.
        let length = if form.2.contains(['x', '$', 'H']) { length / 16 * 16 } else { length };
        let place = if place < 20 { place } else { length - 1 - (249 - place) % length };
        let text = written(form, &altered(&digits[..length], place, by));
        let judged = judged(&text).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
        prop_assert_ne!(judged.verdict, Verdict::Correct, "{}", text);
    }

    #[test]
    fn a_mutated_file_gets_a_verdict_or_an_error(
        (form, digits) in select(forms()),
        length in 0..80usize,
        edits in prop::collection::vec((any::<Index>(), 0..12usize, TOKENS), 0..12),
    ) {
        let mut bytes = written(form, &digits[..length]).into_bytes();
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        if let Ok(Contents::Text(text)) = container::unwrap(&bytes[..], Bytes(0))
            && let Ok(judged) = judged(&text)
        {
            prop_assert!(judged.report.is_ascii());
        }
    }
}
