//! Counts as people type them: `1000000`, `1,000,000`, `2.5e6`, `2^20`, `500k`.

use std::num::NonZeroUsize;

use super::number::{self, Cause, ExactError};

/// Far more than any count needs.
const MAX_DIGITS: u32 = 10_000;

/// Why a text is not a count. Each message says what to type instead.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum CountError {
    #[error(
        "that is not a count; type a whole number such as 1000000, 1,000,000, 1e6, 10^6 or 1M{0}"
    )]
    Unreadable(String),
    #[error(transparent)]
    Faulty(ExactError),
    #[error("a count cannot be negative; type a whole number such as 1000")]
    Negative,
    #[error("a count cannot be a fraction; type a whole number such as 1000 or 2.5e6")]
    Fraction,
    #[error("that is too large; type at most {}", with_commas(*.0))]
    TooLarge(u64),
    #[error("that is too small; type at least 1")]
    Zero,
}

/// Reads a count from 0 to `largest`.
pub fn parse(text: &str, largest: u64) -> Result<u64, CountError> {
    let has_minus = |part: &str| part.contains(['-', '−']);
    let value = number::read_grouped(text, MAX_DIGITS).map_err(|error| match error.cause {
        _ if text.trim_start().starts_with(['-', '−']) => CountError::Negative,
        Cause::NotANumber | Cause::NoOperator => CountError::Unreadable(error.place()),
        Cause::TooLong(_) if has_minus(&text[error.offset..]) => CountError::Fraction,
        Cause::TooLong(_) => CountError::TooLarge(largest),
        _ => CountError::Faulty(error),
    })?;
    if value.is_negative() {
        return Err(CountError::Negative);
    }
    if !value.is_integer() {
        return Err(CountError::Fraction);
    }
    (value.numer().to_u64())
        .filter(|&count| count <= largest)
        .ok_or(CountError::TooLarge(largest))
}

/// Reads a count from 1 to `largest`.
pub fn parse_positive(text: &str, largest: usize) -> Result<NonZeroUsize, CountError> {
    NonZeroUsize::new(parse(text, largest as u64)? as usize).ok_or(CountError::Zero)
}

/// 1234567 as `1,234,567`.
pub fn with_commas(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", with_commas(count / 1000), count % 1000),
    }
}

/// `1 step`, `2,000 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", with_commas(count as u64))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    const LARGEST: u64 = 10_000_000_000;

    fn assert_all(texts: &str, expected: Result<u64, CountError>) {
        for text in texts.split('|') {
            assert_eq!(parse(text, LARGEST), expected, "{text:?}");
        }
    }

    #[test]
    fn counts_are_read_as_people_type_them() {
        assert_all(
            "1000000|1_000_000|1,000,000|1 000 000|1'000'000",
            Ok(1_000_000),
        );
        assert_all(
            "1e6|1E+06|10^6|10**6|1M|1m|1000k|1,000K|+1000000.0| 1 M ",
            Ok(1_000_000),
        );
        assert_all(
            "2.5e6|2.5M|2.500M|25e5|2.5*10^6|.25e7|25000000e-1",
            Ok(2_500_000),
        );
        assert_all("1.000M|1.000e6|1.000 x 10^6|1,000^2|10^{6}", Ok(1_000_000));
        assert_all("2^20|1M + 48576|2^21/2", Ok(1 << 20));
        assert_all("10G|1e10", Ok(LARGEST));
        assert_all("0|00|0.0|0e999999999999|0k", Ok(0));
    }

    #[test]
    fn what_is_no_count_is_refused_for_its_own_reason() {
        for (texts, cause) in [
            ("1.000|2*1.000", "if you mean thousands, type 1000\n"),
            ("2.500.000", "if you mean thousands, type 2500000\n"),
            ("1,5|1,5M|1,0000|,100|100,", "groups of three"),
            ("|.|k|e6|1e|ten|2^|1e6k|1.2.3|١٢|0x10", "not a count"),
            ("1/0", "the denominator is 0\n    1/0\n      ^"),
        ] {
            for text in texts.split('|') {
                let complaint = parse(text, LARGEST).unwrap_err().to_string();
                assert!(complaint.contains(cause), "{text:?}: {complaint}");
            }
        }
        assert_all(
            "-1|-1e6|−5|-1k|-1.000|-1e99999|1-2",
            Err(CountError::Negative),
        );
        assert_all(
            "1.5|0.500|1/2|1e-3|2^-1|1.2345k|1e-99999999999",
            Err(CountError::Fraction),
        );
        assert_all(
            "10000000001|1T|2^3^4|2^64|9^99999999999|1e99999999999|18446744073709551616",
            Err(CountError::TooLarge(LARGEST)),
        );
        assert_eq!(parse_positive("0", 8), Err(CountError::Zero));
    }

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn a_count_written_with_commas_reads_back(count: u64, shift in 0..64) {
            prop_assert_eq!(parse(&with_commas(count >> shift), u64::MAX), Ok(count >> shift));
        }

        #[test]
        fn no_text_gives_more_than_the_largest(text in "[0-9.,_eEkMG^*/+ ×-]{0,12}") {
            prop_assert!(parse(&text, 5000).unwrap_or(0) <= 5000);
        }
    }
}
