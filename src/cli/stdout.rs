//! Standard output for results. Unlike `println!`, it does not panic under `| head`.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};

use serde::Serialize;

/// Buffered standard output, which the caller flushes. Once the reader has closed the pipe, the
/// program ends quietly and with success.
pub(super) fn writer() -> impl Write {
    BufWriter::new(UntilClosed(io::stdout()))
}

/// Prints `text` and a line break.
pub(super) fn print(text: impl Display) -> io::Result<()> {
    let mut out = writer();
    writeln!(out, "{text}")?;
    out.flush()
}

/// Prints `value` as one line of JSON, as the service would send it.
pub(super) fn print_json(value: &impl Serialize) -> io::Result<()> {
    print(serde_json::to_string(value)?)
}

struct UntilClosed(io::Stdout);

impl Write for UntilClosed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).inspect_err(exit_if_closed)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().inspect_err(exit_if_closed)
    }
}

fn exit_if_closed(error: &io::Error) {
    if error.kind() == ErrorKind::BrokenPipe {
        std::process::exit(0);
    }
}
