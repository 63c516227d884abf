//! The one place where a user's bytes become text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file we look at to decide whether it is text. Git looks at the same amount.
const SNIFFED_BYTES: usize = 8000;
/// The detector is slow, and this much is enough to tell code pages apart.
const DETECTED_BYTES: usize = 64 << 10;
const BOM: &str = "\u{feff}";
const UTF_32LE_BOM: [u8; 4] = [0xff, 0xfe, 0, 0];
const UTF_32BE_BOM: [u8; 4] = [0, 0, 0xfe, 0xff];

pub struct Decoded<'a> {
    /// The text without a byte-order mark, and with `\n` for every kind of line end.
    pub text: Cow<'a, str>,
    /// The encoding that we assumed, if the bytes were not valid Unicode.
    pub guess: Option<&'static str>,
}

/// How a file stores its characters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CharacterStorage {
    Utf32 {
        is_little_endian: bool,
    },
    Utf16(&'static Encoding),
    Utf8,
    /// The bytes are not valid Unicode, and this is the likeliest encoding.
    Guessed(&'static Encoding),
}

// @req SCS-FILE-002
pub fn decode(bytes: &[u8]) -> Decoded<'_> {
    let (text, storage) = CharacterStorage::read(bytes);
    let guess = match storage {
        CharacterStorage::Guessed(encoding) => Some(encoding.name()),
        _ => None,
    };
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return Decoded { text, guess };
    }
    Decoded { text: text.replace("\r\n", "\n").replace('\r', "\n").into(), guess }
}

impl CharacterStorage {
    /// The text of `bytes` without a byte-order mark, and how it was stored.
    pub fn read(bytes: &[u8]) -> (Cow<'_, str>, Self) {
        if let Some(rest) = bytes.strip_prefix(&UTF_32LE_BOM) {
            return (utf32(rest, u32::from_le_bytes), Self::Utf32 { is_little_endian: true });
        }
        if let Some(rest) = bytes.strip_prefix(&UTF_32BE_BOM) {
            return (utf32(rest, u32::from_be_bytes), Self::Utf32 { is_little_endian: false });
        }
        if let Some(encoding) = utf16(bytes) {
            return (encoding.decode(bytes).0, Self::Utf16(encoding));
        }
        let bytes = bytes.strip_prefix(BOM.as_bytes()).unwrap_or(bytes);
        match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => (text, Self::Utf8),
            None => {
                let encoding = likely_encoding(bytes);
                (encoding.decode_without_bom_handling(bytes).0, Self::Guessed(encoding))
            }
        }
    }

    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        Some(match self {
            Self::Utf32 { is_little_endian } => {
                let bytes = if is_little_endian { u32::to_le_bytes } else { u32::to_be_bytes };
                text.chars().map(u32::from).flat_map(bytes).collect()
            }
            Self::Utf16(encoding) => {
                let bytes = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
                text.encode_utf16().flat_map(bytes).collect()
            }
            Self::Utf8 => text.into(),
            Self::Guessed(encoding) => match encoding.encode(text) {
                (_, _, true) => return None,
                (bytes, ..) => bytes.into(),
            },
        })
    }

    /// The length of the byte-order mark that `bytes` start with, or 0.
    pub fn mark_length(self, bytes: &[u8]) -> usize {
        let mark = self.encode(BOM).unwrap_or(BOM.into());
        if bytes.starts_with(&mark) { mark.len() } else { 0 }
    }
}

/// Whether the bytes are UTF-16 or UTF-32, in which a search for ASCII bytes finds nothing.
pub fn is_wide(bytes: &[u8]) -> bool {
    bytes.starts_with(&UTF_32BE_BOM) || utf16(bytes).is_some()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bytes {
    Text,
    /// Git would call this binary, but it may be source code with a NUL in a string.
    TextWithNul,
    Binary,
}

pub fn classify(bytes: &[u8]) -> Bytes {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    if is_wide(bytes) || memchr::memchr(0, head).is_none() {
        return Bytes::Text;
    }
    let controls =
        head.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace()).count();
    let is_utf8 = !str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
    if is_utf8 || controls * 20 < head.len() { Bytes::TextWithNul } else { Bytes::Binary }
}

fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..128, 0, 1..128, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..128, 0, 1..128, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let units = bytes.as_chunks().0.iter();
    units.map(|&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn likely_encoding(bytes: &[u8]) -> &'static Encoding {
    // UTF-8 with a few damaged bytes is still UTF-8.
    let mut sound = 0;
    let mut broken = 0;
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    if sound > broken {
        return UTF_8;
    }
    // The detector needs whole non-ASCII words. For a few scattered accents, assume Windows-1252.
    let Some(word) = bytes.windows(3).position(|run| run.iter().all(|byte| !byte.is_ascii()))
    else {
        return WINDOWS_1252;
    };
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..bytes.len().min(word + DETECTED_BYTES)], false);
    detector.guess(None, Utf8Detection::Deny)
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-FILE-002
    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let text = "id: Café\nx\n";
        let marked = format!("\u{feff}{text}");
        let saved: [Vec<u8>; 8] = [
            marked.clone().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            WINDOWS_1252.encode(text).0.into(),
        ];
        for bytes in saved {
            assert_eq!(classify(&bytes), Bytes::Text);
            assert_eq!(decode(&bytes).text, text, "{bytes:?}");
        }
    }

    // @req SCS-FILE-002
    #[test]
    fn other_code_pages_are_detected_and_named() {
        let text = "title: Вход в систему по паролю";
        let bytes = encoding_rs::WINDOWS_1251.encode(text).0;
        let decoded = decode(&bytes);
        assert_eq!((&*decoded.text, decoded.guess), (text, Some("windows-1251")));
    }
}
