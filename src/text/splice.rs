//! Writes an edit of a file's text back into its bytes.

use super::decode::{CharacterStorage, decode};

/// The bytes of a file whose text is to become `new`, which has `\n` line ends. The lines before
/// and after the edit keep their exact bytes. New lines get the file's encoding, and the line end
/// of their neighbour. `None` if the encoding cannot hold them.
// @req SCS-SUG-006
pub fn splice(bytes: &[u8], new: &str) -> Option<Vec<u8>> {
    let storage = CharacterStorage::read(bytes).1;
    let old = decode(bytes).text;
    let [old_lines, new_lines] =
        [&*old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let same_start = old_lines.iter().zip(&new_lines).take_while(|(a, b)| a == b).count();
    let ends = old_lines[same_start..].iter().rev().zip(new_lines[same_start..].iter().rev());
    let same_end = ends.take_while(|(a, b)| a == b).count();

    let breaks = line_breaks(bytes, storage);
    let start_of = |line: usize| match line.checked_sub(1) {
        None => storage.mark_length(bytes),
        Some(above) => breaks.get(above).map_or(bytes.len(), |&(after, _)| after),
    };
    let line_end = breaks.get(same_start).or(breaks.last()).map_or("\n", |&(_, end)| end);
    let middle = new_lines[same_start..new_lines.len() - same_end].concat().replace('\n', line_end);
    let (before, after) =
        (&bytes[..start_of(same_start)], &bytes[start_of(old_lines.len() - same_end)..]);
    let spliced = [before, &storage.encode(&middle)?, after].concat();
    (decode(&spliced).text == new).then_some(spliced)
}

/// Each line end in `bytes`: the offset after it, and which of the three kinds it is.
fn line_breaks(bytes: &[u8], storage: CharacterStorage) -> Vec<(usize, &'static str)> {
    let [cr, lf] = ["\r", "\n"].map(|end| storage.encode(end).unwrap_or_default());
    let width = lf.len().max(1);
    let mut breaks = Vec::new();
    for (index, unit) in bytes.chunks(width).enumerate() {
        let (start, after) = (index * width, (index + 1) * width);
        if unit == cr {
            breaks.push((after, "\r"));
        } else if unit == lf {
            let follows_cr = breaks.pop_if(|last| *last == (start, "\r")).is_some();
            breaks.push((after, if follows_cr { "\r\n" } else { "\n" }));
        }
    }
    breaks
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;

    // @req SCS-SUG-006
    #[test]
    fn a_new_line_is_stored_as_its_neighbours_are() {
        let ways: [fn(&str) -> Vec<u8>; 8] = [
            |text| text.into(),
            |text| format!("\u{feff}{text}").into(),
            |text| text.replace('\n', "\r\n").into(),
            |text| text.replace('\n', "\r").into(),
            |text| WINDOWS_1252.encode(text).0.into(),
            |text| text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| {
                format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()
            },
        ];
        for store in ways {
            for new in ["no é\nab é\ncd", "ab é\nné\ncd", "ab é\ncd\nné\n", "ab é\nxy\n"] {
                assert_eq!(splice(&store("ab é\ncd"), new), Some(store(new)), "{new:?}");
            }
        }
    }

    // @req SCS-SUG-006
    #[test]
    fn other_lines_keep_their_bytes() {
        let mixed = b"\xc3\xa9\xc3\xa9 \xff\r\nb\nc\r\n";
        let spliced = splice(mixed, "éé \u{fffd}\nnew\nb\nc\n").unwrap();
        assert_eq!(spliced, b"\xc3\xa9\xc3\xa9 \xff\r\nnew\nb\nc\r\n");
        let japanese = SHIFT_JIS.encode("// 合計を計算して表示する\nb\n").0;
        let new = "// 合計を計算して表示する\n// 要件\nb\n";
        assert_eq!(splice(&japanese, new).unwrap(), *SHIFT_JIS.encode(new).0);
        assert_eq!(splice(b"caf\xe9\nb\n", "café\n要件\nb\n"), None);
    }
}
