//! Atomic writes: a file appears whole or not at all, and a failure leaves the old one as it was.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Replaces the file at `path` with `bytes`.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut output = Output::create(path)?;
    output.write_all(bytes)?;
    output.commit()
}

/// A file being written under a temporary name. Dropped without [`Output::commit`], it is removed.
pub(crate) struct Output {
    writer: BufWriter<File>,
    rename: Option<(tempfile::TempPath, PathBuf)>,
}

impl Output {
    /// Fails now if `path` could not be written. Before long work it is better than an early
    /// [`Output::create`], whose temporary file an interrupt would leave behind.
    pub(crate) fn check(path: &Path) -> io::Result<()> {
        // Opening and closing a pipe would tell its reader that all has been written.
        if is_stream(path) {
            Ok(())
        } else {
            Self::create(path).map(drop)
        }
    }

    pub(crate) fn create(path: &Path) -> io::Result<Self> {
        if is_named_as_compressed(path) {
            let advice = "output is not compressed, so its name must not end in .gz, .xz or .zip";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, advice));
        }
        if path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if is_stream(path) {
            let writer = BufWriter::new(File::options().append(true).open(path)?);
            return Ok(Self {
                writer,
                rename: None,
            });
        }
        // Write through a symbolic link, not over it.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (file, temporary) = temporary_beside(&path)?.into_parts();
        if let Ok(metadata) = fs::metadata(&path) {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Self {
            writer: BufWriter::new(file),
            rename: Some((temporary, path)),
        })
    }

    /// Whether this is a file in a folder, and not a device or a pipe.
    pub(crate) fn is_file(&self) -> bool {
        self.rename.is_some()
    }

    /// Puts the file in its place, once its bytes are on disk.
    pub(crate) fn commit(self) -> io::Result<()> {
        let file = self.writer.into_inner()?;
        if let Some((temporary, path)) = self.rename {
            file.sync_all()?;
            temporary.persist(path)?;
        }
        Ok(())
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// A device, a pipe, or a descriptor that the shell opened. A rename would put a new file in its place.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd"]
        .iter()
        .any(|name| path.starts_with(name));
    is_descriptor || (path.exists() && !path.is_file() && !path.is_dir())
}

pub(super) fn is_named_as_compressed(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["gz", "xz", "zip"]
        .iter()
        .any(|packed| extension.eq_ignore_ascii_case(packed))
}

/// A rename is atomic only within one file system, hence the same folder. `create_new` gives the
/// usual permissions, where `tempfile`'s default would let only the owner read the result.
fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new().make_in(folder, |name| File::create_new(name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_abandoned_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("model.json");
        write(&path, b"old").unwrap();

        let mut output = Output::create(&path).unwrap();
        output.write_all(&[b'x'; 100_000]).unwrap();
        drop(output);

        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_write_follows_a_link_and_keeps_the_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let (file, link) = (folder.path().join("file"), folder.path().join("link"));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();

        write(&link, b"new").unwrap();

        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert_eq!(
            fs::metadata(&file).unwrap().permissions().mode() & 0o777,
            0o640
        );
    }
}
