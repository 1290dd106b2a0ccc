//! Streams the one data file of a zip archive.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use flate2::CrcReader;
use flate2::bufread::DeflateDecoder;
use zip::result::ZipError;
use zip::{CompressionMethod, ZipArchive};

use super::input::InputError;

/// The `zip` crate's reader borrows its archive, so it cannot be returned. The crate finds the
/// file here, and the returned reader owns the source.
pub(super) fn only_file<'a>(source: impl Read + Seek + 'a) -> Result<impl Read + 'a, InputError> {
    let mut archive = ZipArchive::new(BufReader::new(source)).map_err(damaged)?;
    let names = archive.file_names().collect::<Result<Vec<_>, _>>();
    let index = data_file(&names.map_err(damaged)?)?;

    let file = archive.by_index_raw(index).map_err(damaged)?;
    if file.encrypted() {
        return Err(InputError::UnsupportedZip("protected by a password"));
    }
    let (method, length, checksum) = (file.compression(), file.compressed_size(), file.crc32());
    let start = file
        .data_start()
        .ok_or_else(|| damaged(ZipError::FileNotFound))?;
    drop(file);

    let mut source = archive.into_inner();
    source.seek(SeekFrom::Start(start))?;
    let packed = source.take(length);
    let plain: Box<dyn Read> = match method {
        CompressionMethod::STORE => Box::new(packed),
        CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed)),
        _ => {
            return Err(InputError::UnsupportedZip(
                "packed by a method other than Deflate",
            ));
        }
    };
    Ok(Checked {
        source: CrcReader::new(plain),
        checksum,
    })
}

fn data_file(names: &[impl AsRef<str>]) -> Result<usize, InputError> {
    let names = names.iter().map(AsRef::as_ref);
    // The files that Excel and OpenDocument workbooks always hold.
    if names
        .clone()
        .any(|name| name.starts_with("xl/workbook.") || name == "content.xml")
    {
        return Err(InputError::Workbook);
    }
    let files: Vec<_> = names
        .enumerate()
        .filter(|(_, name)| !is_clutter(name))
        .collect();
    match files[..] {
        [(index, _)] => Ok(index),
        [] => Err(InputError::NotOneFile("none".into())),
        _ => {
            let first: Vec<_> = files.iter().take(5).map(|&(_, name)| name).collect();
            Err(InputError::NotOneFile(format!(
                "{}: {}",
                files.len(),
                first.join(", ")
            )))
        }
    }
}

/// Folders, hidden files (macOS adds one for each real file) and read-me notes.
fn is_clutter(path: &str) -> bool {
    let name = path
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path)
        .to_ascii_lowercase();
    name.is_empty() || name.starts_with('.') || name.starts_with("readme")
}

fn damaged(cause: ZipError) -> InputError {
    InputError::Damaged {
        format: "zip",
        cause: cause.to_string(),
    }
}

/// Fails at the end of a file that does not match its checksum.
struct Checked<R> {
    source: CrcReader<R>,
    checksum: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        if length == 0 && !buffer.is_empty() && self.source.crc().sum() != self.checksum {
            return Err(io::Error::other("wrong checksum"));
        }
        Ok(length)
    }
}
