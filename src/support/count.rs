//! Counts as people type them: `1000000`, `1,000,000`, `2.5e6`, `2^20`, `500k`.

use std::num::NonZeroUsize;

/// Why a text is not a count. Each message says what to type instead.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum CountError {
    #[error("that is not a count; type a whole number such as 1000000, 1,000,000, 1e6, 10^6 or 1M")]
    Unreadable,
    #[error("a count cannot be negative; type a whole number such as 1000")]
    Negative,
    #[error("a count cannot be a fraction; type a whole number such as 1000 or 2.5e6")]
    Fraction,
    #[error("a point may mark decimals or thousands; if you mean thousands, type {0}")]
    AmbiguousPoint(String),
    #[error("separators must stand between groups of three digits; type the count without them")]
    Grouping,
    #[error("that is too large; type at most {}", with_commas(*.0))]
    TooLarge(u64),
    #[error("that is too small; type at least 1")]
    Zero,
}

/// Reads a count from 0 to `largest`.
pub fn parse(text: &str, largest: u64) -> Result<u64, CountError> {
    let text = text.trim().to_ascii_lowercase().replace("**", "^");
    if text.starts_with(['-', '−']) {
        return Err(CountError::Negative);
    }
    let text = text.strip_prefix('+').unwrap_or(&text);
    let value = match text.split_once('^') {
        Some((base, exponent)) => power(base, exponent)?,
        None => scaled(text)?,
    };
    u64::try_from(value)
        .ok()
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

// Values below saturate at u128::MAX, which is far above any count.

/// `2^20`, or `5*10^6`.
fn power(base: &str, exponent: &str) -> Result<u128, CountError> {
    let exponent = signed(exponent.trim())?;
    match base.split_once(['*', 'x', '×']) {
        Some((factor, ten)) if ten.trim() == "10" => times_power_of_ten(factor.trim(), exponent),
        Some(_) => Err(CountError::Unreadable),
        None => {
            let exponent = u32::try_from(exponent).map_err(|_| CountError::Fraction)?;
            Ok(whole(base.trim())?.saturating_pow(exponent))
        }
    }
}

/// A number with an exponent, a suffix, or neither.
fn scaled(text: &str) -> Result<u128, CountError> {
    for (suffix, exponent) in [('k', 3), ('m', 6), ('g', 9), ('t', 12)] {
        if let Some(number) = text.strip_suffix(suffix) {
            return times_power_of_ten(number.trim_end(), exponent);
        }
    }
    if let Some((number, exponent)) = text.split_once('e') {
        return times_power_of_ten(number, signed(exponent)?);
    }
    if let Some((above, below)) = text.split_once('/') {
        return whole(above)
            .and(whole(below))
            .and(Err(CountError::Fraction));
    }
    if text.contains('.') && !text.starts_with('0') && is_in_thousands(text, &['.']) {
        return Err(CountError::AmbiguousPoint(text.replace('.', "")));
    }
    times_power_of_ten(text, 0)
}

fn times_power_of_ten(number: &str, exponent: i32) -> Result<u128, CountError> {
    let (integer, decimals) = number.split_once('.').unwrap_or((number, ""));
    if !decimals.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(CountError::Unreadable);
    }
    let integer = match (integer, decimals) {
        ("", "") => return Err(CountError::Unreadable),
        ("", _) => String::new(),
        _ => without_separators(integer)?,
    };
    let digits = integer + decimals;
    let significant = digits.trim_end_matches('0');
    if significant.is_empty() {
        return Ok(0);
    }
    let zeros = (digits.len() - significant.len()) as i64;
    match i64::from(exponent) + zeros - decimals.len() as i64 {
        ..0 => Err(CountError::Fraction),
        shift => Ok(whole(significant)?.saturating_mul(10u128.saturating_pow(shift as u32))),
    }
}

fn without_separators(text: &str) -> Result<String, CountError> {
    const SEPARATORS: [char; 7] = [',', '_', '\'', '’', ' ', '\u{a0}', '\u{202f}'];
    let digits = text.replace(SEPARATORS, "");
    whole(&digits)?;
    // Underscores never mark decimals, so they may stand anywhere.
    if digits == text.replace('_', "") || is_in_thousands(text, &SEPARATORS) {
        Ok(digits)
    } else {
        Err(CountError::Grouping)
    }
}

fn is_in_thousands(text: &str, separators: &[char]) -> bool {
    text.split(separators).enumerate().all(|(index, group)| {
        whole(group).is_ok() && (group.len() == 3 || index == 0 && group.len() < 3)
    })
}

fn signed(text: &str) -> Result<i32, CountError> {
    let size = whole(text.strip_prefix(['+', '-']).unwrap_or(text))?;
    let size = i32::try_from(size).unwrap_or(i32::MAX);
    Ok(if text.starts_with('-') { -size } else { size })
}

fn whole(text: &str) -> Result<u128, CountError> {
    if text.is_empty() || !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(CountError::Unreadable);
    }
    Ok(text.parse().unwrap_or(u128::MAX))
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
        assert_all("2^20", Ok(1 << 20));
        assert_all("10G|1e10", Ok(LARGEST));
        assert_all("0|00|0.0|0e999999999999|0k", Ok(0));
    }

    #[test]
    fn what_is_no_count_is_refused_for_its_own_reason() {
        assert_all("1.000", Err(CountError::AmbiguousPoint("1000".into())));
        assert_all(
            "2.500.000",
            Err(CountError::AmbiguousPoint("2500000".into())),
        );
        assert_all("-1|-1e6|−5", Err(CountError::Negative));
        assert_all(
            "1.5|0.500|1/2|1e-3|2^-1|1.2345k|1e-99999999999",
            Err(CountError::Fraction),
        );
        assert_all("1,5|1,5M|1,0000|,100|100,", Err(CountError::Grouping));
        assert_all(
            "|.|k|e6|1e|ten|0x10|2^|2^3^4|1e6k|1.2.3|١٢",
            Err(CountError::Unreadable),
        );
        assert_all(
            "10000000001|1T|2^64|9^99999999999|1e99999999999|18446744073709551616",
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
