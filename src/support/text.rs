//! From bytes to lines of text.

use std::io::{self, Read};

use crate::support::memory::{self, Bytes, MemoryError};

/// So much of a file shows whether it is text, and in which encoding.
const SAMPLE: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum TextError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error(transparent)]
    Memory(#[from] MemoryError),
    #[error("it is compressed; unpack it first, or try `{0} FILE | pifix check -`")]
    Compressed(&'static str),
    #[error("it holds binary data, not digits written as text")]
    Binary,
}

#[derive(Clone, Copy)]
enum Encoding {
    /// Or a code page, which differs from it only outside the digits.
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    Utf32(fn([u8; 4]) -> u32),
}

/// Reads UTF-8, UTF-16, UTF-32 or a code page. `size` is the source's length, or 0 if unknown.
pub fn read_text(mut source: impl Read, size: u64) -> Result<String, TextError> {
    let mut bytes = Vec::new();
    source
        .by_ref()
        .take(SAMPLE as u64)
        .read_to_end(&mut bytes)?;
    let encoding = encoding(&bytes)?;
    let mut has_more = bytes.len() == SAMPLE;
    while has_more {
        let held = bytes.len() as u64;
        let room = (size.saturating_sub(held) + 1).max(held / 2);
        // The text and the digits taken from it must fit too.
        memory::require(Bytes(room.saturating_add(held).saturating_mul(2)), 0)?;
        bytes
            .try_reserve_exact(room as usize)
            .map_err(io::Error::from)?;
        has_more = source.by_ref().take(room).read_to_end(&mut bytes)? as u64 == room;
    }
    Ok(decode(bytes, encoding))
}

fn encoding(sample: &[u8]) -> Result<Encoding, TextError> {
    let encoding = match sample {
        [0x1f, 0x8b, ..] => return Err(TextError::Compressed("zcat")),
        [b'P', b'K', 3, 4, ..] => return Err(TextError::Compressed("unzip -p")),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => return Err(TextError::Compressed("xzcat")),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => return Err(TextError::Compressed("bzcat")),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => return Err(TextError::Compressed("zstdcat")),
        [0xff, 0xfe, 0, 0, ..] | [1..=255, _, 0, 0, _, _, 0, 0, ..] | [1..=255, 0, 0, 0] => {
            Encoding::Utf32(u32::from_le_bytes)
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, _, 1..=255, ..] => Encoding::Utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] | [_, _, 1..=255, 0, 1..=255, 0, ..] => {
            Encoding::Utf16(u16::from_le_bytes)
        }
        [0xfe, 0xff, ..] | [0, 1..=255, ..] | [_, _, 0, 1..=255, 0, 1..=255, ..] => {
            Encoding::Utf16(u16::from_be_bytes)
        }
        _ => Encoding::Utf8,
    };
    // A text that was cut short by a crash may end in zero bytes, so one such byte proves nothing.
    let text = decode(sample.to_vec(), encoding);
    let is_binary =
        |c: char| c == char::REPLACEMENT_CHARACTER || c < '\t' || ('\x0e'..'\x1a').contains(&c);
    let before_padding = text.trim_end_matches('\0');
    let binary = before_padding.chars().filter(|&c| is_binary(c)).count();
    if binary > 1 + before_padding.len() / 50 || text.starts_with('\0') {
        return Err(TextError::Binary);
    }
    Ok(encoding)
}

fn decode(bytes: Vec<u8>, encoding: Encoding) -> String {
    const LOST: char = char::REPLACEMENT_CHARACTER;
    match encoding {
        Encoding::Utf8 => String::from_utf8(bytes).unwrap_or_else(|mixed| {
            let mut text = String::new();
            for chunk in mixed.as_bytes().utf8_chunks() {
                text.push_str(chunk.valid());
                // Read as Latin-1, which has the no-break space where the code pages have it.
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }
            text
        }),
        Encoding::Utf16(unit) => {
            let (units, rest) = bytes.as_chunks();
            let chars = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
            chars
                .chain(rest.first().map(|_| None))
                .map(|c| c.unwrap_or(LOST))
                .collect()
        }
        Encoding::Utf32(unit) => {
            let (units, rest) = bytes.as_chunks();
            let chars = units.iter().copied().map(unit).map(char::from_u32);
            chars
                .chain(rest.first().map(|_| None))
                .map(|c| c.unwrap_or(LOST))
                .collect()
        }
    }
}

/// The lines that are not blank, trimmed and with their numbers, whichever ends they have.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a');
    let mut rest = Some(text);
    let lines = std::iter::from_fn(move || {
        let (line, after) = first_line(rest?);
        rest = after;
        Some(line)
    });
    let numbered = (1..).zip(lines.map(move |line| line.trim_matches(is_blank)));
    numbered.filter(|(_, line)| !line.is_empty())
}

/// The first line, and what follows its end if it has one.
fn first_line(text: &str) -> (&str, Option<&str>) {
    // A CRLF that was converted twice has a second CR. The last three ends are Unicode's.
    const ENDS: [&str; 7] = [
        "\n", "\r\n", "\r\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}",
    ];
    let mut from = 0;
    while let Some(offset) = possible_line_end(&text.as_bytes()[from..]) {
        let (line, rest) = text.split_at(from + offset);
        if let Some(rest) = ENDS.iter().find_map(|end| rest.strip_prefix(end)) {
            return (line, Some(rest));
        }
        from += offset + 1;
    }
    (text, None)
}

fn possible_line_end(bytes: &[u8]) -> Option<usize> {
    const BLOCK: usize = 32;
    let is_possible =
        |&byte: &u8| (byte == b'\n') | (byte == b'\r') | (byte == 0xc2) | (byte == 0xe2);
    // One line may hold all the digits, and a test without branches runs on vector units.
    let is_clear = |block: &&[u8; BLOCK]| {
        !block
            .iter()
            .fold(false, |any, byte| any | is_possible(byte))
    };
    let start = BLOCK * bytes.as_chunks().0.iter().take_while(is_clear).count();
    Some(start + bytes[start..].iter().position(is_possible)?)
}
