//! From a file's bytes to text with one kind of line end.

use std::borrow::Cow;
use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::formats::input::{Input, read_start};

/// Turns UTF-16 into UTF-8, drops a byte-order mark and ends every line, the last too, with `\n`.
/// Bytes of a legacy code page pass through, for [`decode_cell`].
pub(super) fn lines<'a>(mut input: Input<'a>) -> io::Result<impl Read + 'a> {
    let start = read_start(&mut input, 4)?;
    let source = DecodeReaderBytesBuilder::new()
        .encoding(unmarked_utf16(&start))
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(input));
    Ok(LineFeeds {
        source,
        after_return: false,
    }
    .chain(&b"\n"[..]))
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127] => Some(UTF_16BE),
        _ => None,
    }
}

/// Whether more than one byte in twenty is a control character that text does not use. An eighth
/// of random bytes are.
pub(super) fn is_binary(start: &[u8]) -> bool {
    let start = &start[..start.len().min(1024)];
    let is_odd = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    start.starts_with(b"%PDF") || start.iter().filter(is_odd).count() * 20 > start.len()
}

/// Decodes a cell that may not be UTF-8.
///
/// A file does not say which code page it is in. Accents scattered among ASCII letters are read as
/// Windows-1252. Other scripts become U+FFFD, which is an error only if the cell's text is used.
pub(super) fn decode_cell(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let foreign = |bytes: &[u8]| bytes.iter().filter(|byte| !byte.is_ascii()).count();
    if foreign(bytes) * 2 < bytes.len() && bytes.windows(3).all(|run| foreign(run) < 3) {
        WINDOWS_1252.decode_without_bom_handling(bytes).0
    } else {
        String::from_utf8_lossy(bytes)
    }
}

/// Turns CRLF and a lone CR into LF, so that counting LFs numbers the lines as an editor does.
struct LineFeeds<R> {
    source: R,
    after_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.source.read(buffer)?;
            if length == 0 || !(self.after_return || buffer[..length].contains(&b'\r')) {
                return Ok(length);
            }
            let mut kept = 0;
            for index in 0..length {
                let byte = buffer[index];
                if !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
