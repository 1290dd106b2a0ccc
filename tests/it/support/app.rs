//! `TestApp`: the real binary, serving on a free port.

use std::fs::{self, File};
use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, ExitStatus};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::NamedTempFile;
use ureq::Agent;
use ureq::http::{HeaderMap, Request};

/// Far longer than anything takes on a busy machine: it bounds a failing test, and times nothing.
pub(crate) const PATIENCE: Duration = Duration::from_secs(180);

/// Polls until `probe` gives a value, and fails the test if it never does.
#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(value) = probe() {
            return value;
        }
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        sleep(Duration::from_millis(20));
    }
}

/// A running service, killed when dropped.
pub(crate) struct TestApp {
    process: Child,
    log: NamedTempFile,
    address: String,
    agent: Agent,
}

impl TestApp {
    /// The service with the bundled models and no database.
    pub(crate) fn start() -> Self {
        Self::start_with(&[])
    }

    /// The service with more flags, such as `["--model", path]`.
    pub(crate) fn start_with(flags: &[&str]) -> Self {
        Self::spawn(flags).listening()
    }

    /// A service that may not be listening yet.
    pub(crate) fn spawn(flags: &[&str]) -> Self {
        let log = NamedTempFile::new().unwrap();
        let process = Command::new(env!("CARGO_BIN_EXE_activity-bands"))
            .env_clear()
            .args(["--listen", "127.0.0.1:0"])
            .args(flags)
            .stderr(File::create(&log).unwrap())
            .spawn()
            .unwrap();
        let agent = Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .timeout_global(Some(PATIENCE))
            .build()
            .into();
        Self {
            process,
            log,
            address: String::new(),
            agent,
        }
    }

    /// Waits until it listens.
    pub(crate) fn listening(mut self) -> Self {
        self.address = eventually("the service listens", || {
            let (exit, log) = (self.process.try_wait().unwrap(), self.log());
            assert!(exit.is_none(), "it exited: {log}");
            let (_, rest) = log.split_once("listening on http://")?;
            Some(rest.split_once(['"', '\n'])?.0.to_owned())
        });
        self
    }

    /// As `127.0.0.1:PORT`.
    pub(crate) fn address(&self) -> &str {
        &self.address
    }

    pub(crate) fn get(&self, path: &str) -> Reply {
        self.send("GET", path, &[], b"")
    }

    pub(crate) fn post(&self, path: &str, body: &Value) -> Reply {
        let headers = [("content-type", "application/json")];
        self.send("POST", path, &headers, body.to_string().as_bytes())
    }

    pub(crate) fn send(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &[u8],
    ) -> Reply {
        let mut request = Request::builder()
            .method(method)
            .uri(format!("http://{}{path}", self.address));
        for &(name, value) in headers {
            request = request.header(name, value);
        }
        let response = match body {
            [] => self.agent.run(request.body(()).unwrap()),
            _ => self.agent.run(request.body(body).unwrap()),
        };
        let (head, mut body) = response.unwrap().into_parts();
        let body = body.with_config().limit(u64::MAX).read_to_vec().unwrap();
        Reply {
            status: head.status.as_u16(),
            headers: head.headers,
            body,
        }
    }

    /// Opens a connection and sends `text`, for requests that no HTTP client would make.
    pub(crate) fn open(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.write_all(text.as_bytes()).unwrap();
        stream
    }

    /// What the service has logged so far. It is complete after `wait`.
    pub(crate) fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    /// Has the kernel stop the service if it takes more memory or processor time than this.
    #[cfg(target_os = "linux")]
    pub(crate) fn cap(&self, bytes: u64, processor_seconds: u64) {
        use rustix::process::{Resource, Rlimit, prlimit};

        for (resource, most) in [(Resource::Data, bytes), (Resource::Cpu, processor_seconds)] {
            let limit = Rlimit {
                current: Some(most),
                maximum: Some(most),
            };
            prlimit(Some(Pid::from_child(&self.process)), resource, limit).unwrap();
        }
    }

    pub(crate) fn pid(&self) -> u32 {
        self.process.id()
    }

    /// Sends SIGTERM.
    pub(crate) fn terminate(&self) {
        kill_process(Pid::from_child(&self.process), Signal::TERM).unwrap();
    }

    pub(crate) fn wait(&mut self) -> ExitStatus {
        eventually("the service exits", || self.process.try_wait().unwrap())
    }
}

impl Drop for TestApp {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// Reads the head of the next response on a connection from [`TestApp::open`], for its status.
pub(crate) fn status_of(connection: &mut TcpStream) -> u16 {
    let mut head = Vec::new();
    while !head.ends_with(b"\r\n\r\n") {
        let mut byte = [0];
        connection.read_exact(&mut byte).unwrap();
        head.extend(byte);
    }
    let head = String::from_utf8(head).unwrap();
    head.split(' ').nth(1).unwrap().parse().unwrap()
}

/// A whole response.
pub(crate) struct Reply {
    pub(crate) status: u16,
    pub(crate) headers: HeaderMap,
    pub(crate) body: Vec<u8>,
}

impl Reply {
    pub(crate) fn text(&self) -> &str {
        str::from_utf8(&self.body).unwrap()
    }

    /// A header's value; empty if there is none.
    pub(crate) fn header(&self, name: &str) -> &str {
        self.headers
            .get(name)
            .map_or("", |value| value.to_str().unwrap())
    }

    /// The JSON body, once the status is seen to be `status`.
    #[track_caller]
    pub(crate) fn json(&self, status: u16) -> Value {
        assert_eq!(self.status, status, "{}", self.text());
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The body, once it is seen to be a problem document with this status.
    #[track_caller]
    pub(crate) fn problem(&self, status: u16) -> Value {
        let problem = self.json(status);
        assert_eq!(self.header("content-type"), "application/problem+json");
        assert_eq!(problem["status"], status);
        problem
    }

    /// The `detail` of a problem document with this status.
    #[track_caller]
    pub(crate) fn detail(&self, status: u16) -> String {
        self.problem(status)["detail"].as_str().unwrap().to_owned()
    }
}
