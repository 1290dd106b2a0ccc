//! Opens a file or an upload as a stream of plain bytes. Gzip, xz and zip are told by content,
//! never by name.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;
use liblzma::bufread::XzDecoder;
use liblzma::stream::{CONCATENATED, Stream};

use super::archive;

/// The most that an upload may hold once decompressed.
pub(crate) const UPLOAD_LIMIT: u64 = 1 << 30;
/// `xz -9` needs 65 MiB to decompress. A header can ask for gigabytes.
const XZ_MEMORY_LIMIT: u64 = 128 << 20;
const BUFFER_BYTES: usize = 128 << 10;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// Why bytes could not be read. The caller adds the file's name.
#[derive(Debug, thiserror::Error)]
pub(crate) enum InputError {
    #[error("the file holds more than {} MiB once decompressed", limit >> 20)]
    TooLarge { limit: u64 },
    #[error("the {format} file is truncated or damaged ({cause})")]
    Damaged { format: &'static str, cause: String },
    #[error("the file is a spreadsheet workbook: save the sheet as CSV")]
    Workbook,
    #[error("the zip file must hold one data file, but holds {0}")]
    NotOneFile(String),
    #[error("the zip file is {0}: unzip it first")]
    UnsupportedZip(&'static str),
    #[error(transparent)]
    Io(io::Error),
}

impl From<io::Error> for InputError {
    /// Recovers an `InputError` that had to travel through [`Read`] as an [`io::Error`].
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(Self::Io)
    }
}

/// Decompressed bytes. Convert an error from reading them with [`InputError::from`].
pub(crate) type Input<'a> = Box<dyn BufRead + 'a>;

/// Opens a file of any size.
pub(crate) fn open(path: &Path) -> Result<Input<'static>, InputError> {
    let file = File::open(path)?;
    if file.metadata()?.is_file() {
        from_seekable(file, u64::MAX)
    } else {
        from_reader(file, u64::MAX)
    }
}

/// Opens an upload held in memory, up to [`UPLOAD_LIMIT`].
pub(crate) fn from_upload(bytes: &[u8]) -> Result<Input<'_>, InputError> {
    from_seekable(Cursor::new(bytes), UPLOAD_LIMIT)
}

/// Opens a source that can seek, which lets a zip file stream. Reading past `limit` fails.
pub(crate) fn from_seekable<'a>(
    mut source: impl Read + Seek + 'a,
    limit: u64,
) -> Result<Input<'a>, InputError> {
    let magic = read_start(&mut source, ZIP_MAGIC.len())?;
    source.rewind()?;
    if magic == ZIP_MAGIC {
        Ok(capped(Decoded("zip", archive::only_file(source)?), limit))
    } else {
        from_reader(source, limit)
    }
}

/// Opens any stream. A zip file is held in memory, since its directory is at its end.
pub(crate) fn from_reader<'a>(
    mut source: impl Read + 'a,
    limit: u64,
) -> Result<Input<'a>, InputError> {
    let magic = read_start(&mut source, XZ_MAGIC.len())?;
    let mut source = capped(Cursor::new(magic.clone()).chain(source), limit);
    if magic.starts_with(GZIP_MAGIC) {
        Ok(capped(Decoded("gzip", MultiGzDecoder::new(source)), limit))
    } else if magic.starts_with(XZ_MAGIC) {
        let stream =
            Stream::new_stream_decoder(XZ_MEMORY_LIMIT, CONCATENATED).map_err(io::Error::from)?;
        let decoder = XzDecoder::new_stream(source, stream);
        Ok(capped(Decoded("xz", decoder), limit))
    } else if magic.starts_with(ZIP_MAGIC) {
        let mut archive = Vec::new();
        source.read_to_end(&mut archive)?;
        from_seekable(Cursor::new(archive), limit)
    } else {
        Ok(source)
    }
}

/// Reads the next `length` bytes, or all that are left.
pub(crate) fn read_start(source: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut start = Vec::with_capacity(length);
    source.take(length as u64).read_to_end(&mut start)?;
    Ok(start)
}

/// The first `length` bytes, and the input as it was.
pub(crate) fn peek(
    mut input: Input<'_>,
    length: usize,
) -> Result<(Vec<u8>, Input<'_>), InputError> {
    let start = read_start(&mut input, length)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

/// Whether these first bytes open an HTML page, which servers send in place of a missing file.
pub(crate) fn is_web_page(start: &[u8]) -> bool {
    let start = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start);
    let start = start.trim_ascii_start();
    [&b"<!doctype html"[..], b"<html", b"<head"]
        .iter()
        .any(|tag| {
            start
                .get(..tag.len())
                .is_some_and(|opening| opening.eq_ignore_ascii_case(tag))
        })
}

fn capped<'a>(source: impl Read + 'a, limit: u64) -> Input<'a> {
    let capped = Capped {
        source,
        limit,
        read: 0,
    };
    Box::new(BufReader::with_capacity(BUFFER_BYTES, capped))
}

/// Fails past a limit, where [`Read::take`] would pass a cut file off as a whole one.
struct Capped<R> {
    source: R,
    limit: u64,
    read: u64,
}

impl<R: Read> Read for Capped<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.read += length as u64;
        if self.read > self.limit {
            return Err(io::Error::other(InputError::TooLarge { limit: self.limit }));
        }
        Ok(length)
    }
}

/// A decoder whose failures name its format.
struct Decoded<R>(&'static str, R);

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.read(buffer).map_err(|error| {
            io::Error::other(match InputError::from(error) {
                InputError::Io(cause) if cause.raw_os_error().is_none() => InputError::Damaged {
                    format: self.0,
                    cause: cause.to_string(),
                },
                other => other,
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use zip::write::SimpleFileOptions;

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files {
            writer
                .start_file(*name, SimpleFileOptions::default())
                .unwrap();
            writer.write_all(bytes).unwrap();
        }
        writer.finish().unwrap().into_inner()
    }

    fn packings(bytes: &[u8]) -> [Vec<u8>; 3] {
        let xz = liblzma::encode_all(bytes, 1).unwrap();
        [gzip(bytes), xz, zip(&[("week.csv", bytes)])]
    }

    fn read(bytes: &[u8], limit: u64) -> Result<Vec<u8>, InputError> {
        let mut plain = Vec::new();
        from_reader(bytes, limit)?.read_to_end(&mut plain)?;
        Ok(plain)
    }

    #[test]
    fn every_packing_reads_as_the_plain_bytes() {
        let plain = b"1,2,3\n".repeat(1000);
        assert_eq!(read(&plain, 6000).unwrap(), plain);
        for packed in packings(&plain) {
            assert_eq!(read(&packed, 6000).unwrap(), plain);
        }
    }

    #[test]
    fn one_byte_past_the_limit_is_refused() {
        for packed in packings(&[b'0'; 6001]) {
            let result = read(&packed, 6000);
            assert!(matches!(result, Err(InputError::TooLarge { limit: 6000 })));
        }
    }

    #[test]
    fn a_truncated_archive_is_named() {
        for packed in packings(&b"1,2,3\n".repeat(1000)) {
            let result = read(&packed[..packed.len() - 30], u64::MAX);
            assert!(
                matches!(result, Err(InputError::Damaged { .. })),
                "{result:?}"
            );
        }
    }

    #[test]
    fn a_zip_file_with_a_changed_byte_fails_its_checksum() {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let stored =
            SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        writer.start_file("week.csv", stored).unwrap();
        writer.write_all(b"counts 100").unwrap();
        let mut packed = writer.finish().unwrap().into_inner();
        let at = packed.windows(3).position(|bytes| bytes == b"100").unwrap();
        packed[at] = b'9';
        assert!(matches!(
            read(&packed, u64::MAX),
            Err(InputError::Damaged { .. })
        ));
    }

    #[test]
    fn a_zip_file_may_hold_clutter_but_only_one_data_file() {
        let one = zip(&[
            ("__MACOSX/._a.csv", b"x"),
            ("ReadMe.txt", b"x"),
            ("d/a.csv", b"a"),
        ]);
        assert_eq!(read(&one, u64::MAX).unwrap(), b"a");

        let two = zip(&[("a.csv", b"a"), ("b.csv", b"b")]);
        let message = read(&two, u64::MAX).unwrap_err().to_string();
        assert!(message.ends_with("but holds 2: a.csv, b.csv"), "{message}");

        let workbook = zip(&[("[Content_Types].xml", b""), ("xl/workbook.xml", b"")]);
        assert!(matches!(
            read(&workbook, u64::MAX),
            Err(InputError::Workbook)
        ));
    }
}
