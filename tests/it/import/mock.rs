//! A file server on the loopback address that misbehaves to order.

use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

/// What goes wrong with one response.
pub(super) enum Fault {
    Status(u16),
    /// Promises the whole body, and hangs up after this many bytes of it.
    CutAfter(usize),
    /// Sends the whole file whatever was asked.
    IgnoreRange,
}

#[derive(Default)]
struct State {
    files: HashMap<String, Vec<u8>>,
    faults: VecDeque<Fault>,
    requests: Vec<(String, Option<usize>)>,
}

pub(super) struct Mock {
    pub(super) url: String,
    state: Arc<Mutex<State>>,
}

impl Mock {
    pub(super) fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let state = Arc::<Mutex<State>>::default();
        let shared = Arc::clone(&state);
        thread::spawn(move || {
            for stream in listener.incoming() {
                shared.lock().unwrap().answer(stream.unwrap());
            }
        });
        Self { url, state }
    }

    pub(super) fn serve(&self, path: &str, bytes: Vec<u8>) {
        self.state
            .lock()
            .unwrap()
            .files
            .insert(path.to_owned(), bytes);
    }

    /// Sets the faults of the next responses, one each.
    pub(super) fn suffer(&self, faults: impl IntoIterator<Item = Fault>) {
        self.state.lock().unwrap().faults.extend(faults);
    }

    /// The requests since the last call: each path, and the start of its range.
    pub(super) fn requests(&self) -> Vec<(String, Option<usize>)> {
        std::mem::take(&mut self.state.lock().unwrap().requests)
    }
}

impl State {
    fn answer(&mut self, mut stream: TcpStream) {
        let lines = BufReader::new(&stream).lines().map(Result::unwrap);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let path = head[0].split(' ').nth(1).unwrap();
        let range = head.iter().find_map(|line| {
            line.to_lowercase()
                .strip_prefix("range: bytes=")?
                .strip_suffix('-')?
                .parse()
                .ok()
        });
        self.requests.push((path.to_owned(), range));

        let fault = self.faults.pop_front();
        let (status, headers, body): (_, _, &[u8]) = match (&fault, self.files.get(path), range) {
            (&Some(Fault::Status(status)), ..) => (status, String::new(), b""),
            (_, None, _) => (404, String::new(), b""),
            (Some(Fault::IgnoreRange), Some(file), _) | (_, Some(file), None) => {
                (200, String::new(), file)
            }
            (_, Some(file), Some(start)) if start >= file.len() => (416, String::new(), b""),
            (_, Some(file), Some(start)) => {
                let range = format!(
                    "content-range: bytes {start}-{}/{}\r\n",
                    file.len() - 1,
                    file.len()
                );
                (206, range, &file[start..])
            }
        };
        let length = body.len();
        let sent = if let Some(Fault::CutAfter(sent)) = fault {
            sent
        } else {
            length
        };
        let head = format!(
            "HTTP/1.1 {status} -\r\n{headers}content-length: {length}\r\nconnection: close\r\n\r\n"
        );
        // The client hangs up early on a body that it cannot use.
        let _ = stream.write_all(&[head.as_bytes(), &body[..sent]].concat());
    }
}
