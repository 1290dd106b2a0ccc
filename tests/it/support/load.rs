//! Steady traffic, to show that something else happens without a failed request.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use super::app::TestApp;

/// Asks every app for `model`'s bands from before `event` until after it. Every request must
/// succeed. Gives the distinct answers.
pub(crate) fn during(apps: &[&TestApp], model: &str, event: impl FnOnce()) -> BTreeSet<String> {
    let over = AtomicBool::new(false);
    let ask = |app: &TestApp| {
        let reply = app.bands_of(model);
        assert_eq!(reply.status, 200, "{}", reply.text());
        reply.text().to_owned()
    };
    let mut answers: BTreeSet<_> = apps.iter().map(|app| ask(app)).collect();
    thread::scope(|scope| {
        let client = |app| {
            let mut answers = BTreeSet::new();
            while !over.load(Ordering::Relaxed) {
                answers.insert(ask(app));
            }
            answers.insert(ask(app));
            answers
        };
        let clients: Vec<_> = apps
            .iter()
            .map(|&app| scope.spawn(move || client(app)))
            .collect();
        // The clients must be stopped even if the event fails, or the test would never end.
        let outcome = catch_unwind(AssertUnwindSafe(event));
        over.store(true, Ordering::Relaxed);
        outcome.unwrap_or_else(|panic| resume_unwind(panic));
        answers.extend(
            clients
                .into_iter()
                .flat_map(|client| client.join().unwrap()),
        );
    });
    answers
}
