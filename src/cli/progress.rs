//! Signs of life during long work.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::ip::sim::Totals;

/// A bar on a terminal, and in a log a line now and then. A short run shows neither.
pub struct Progress {
    bar: ProgressBar,
    next: Instant,
    size: Option<u64>,
}

impl Progress {
    const QUIET: Duration = Duration::from_secs(2);
    const BAR_INTERVAL: Duration = Duration::from_millis(100);
    const LOG_INTERVAL: Duration = Duration::from_secs(5);

    pub fn new(size: Option<u64>) -> Self {
        let template = if size.is_some() { "{wide_bar} {msg}, {eta} left" } else { "{spinner} {msg}" };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = size.map_or_else(ProgressBar::no_length, ProgressBar::new).with_style(style);
        Self {
            bar: bar.with_finish(indicatif::ProgressFinish::AndClear),
            next: Instant::now() + Self::QUIET,
            size,
        }
    }

    pub fn show(&mut self, totals: &Totals) {
        if Instant::now() < self.next {
            return;
        }
        let share =
            self.size.map_or(String::new(), |size| format!("{}%, ", 100 * totals.bytes / size.max(1)));
        let message = format!("{share}{} words, {} flagged", totals.words, totals.failed_words);
        if std::io::stderr().is_terminal() {
            self.bar.set_position(totals.bytes);
            self.bar.set_message(message);
            self.next = Instant::now() + Self::BAR_INTERVAL;
        } else {
            console::note(&format!("simulating: {message}"));
            self.next = Instant::now() + Self::LOG_INTERVAL;
        }
    }
}

/// Does `work` whose length is not known, and says now and then that the `activity` goes on.
pub fn while_waiting<T>(activity: &str, work: impl FnOnce() -> T) -> T {
    let (running, ended) = mpsc::channel::<()>();
    let (activity, start) = (activity.to_owned(), Instant::now());
    std::thread::spawn(move || {
        while ended.recv_timeout(Progress::LOG_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            console::note(&format!("{activity}: {} s so far", start.elapsed().as_secs()));
        }
    });
    let result = work();
    drop(running);
    result
}
