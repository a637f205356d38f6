//! Writes the output of numbered batches in order.

use super::lock;
use crate::cli::destination::{Destination, Writer};
use crate::cli::output;
use indicatif::{ProgressBar, ProgressStyle};
use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A batch with more output than this waits for its turn, and then writes as it goes.
const LARGEST_OUTPUT: usize = 256 << 10;
/// How many finished batches may wait for an earlier one.
const MOST_WAITING: usize = 64;
/// A run shorter than this shows no progress line.
const PROGRESS_DELAY: Duration = Duration::from_millis(400);

pub struct Sink<'a> {
    state: Mutex<State<'a>>,
    turn: Condvar,
}

struct State<'a> {
    next: u64,
    waiting: BTreeMap<u64, Pending>,
    destination: &'a mut Destination,
    /// When the run began, if it is to show progress.
    began: Option<Instant>,
    progress: Option<ProgressBar>,
    jobs_done: u64,
}

#[derive(Default)]
struct Pending {
    results: String,
    /// Each with the length that `results` had when it was given.
    messages: Vec<(usize, String)>,
    jobs: u64,
}

/// The output of one batch.
pub struct Batch<'s, 'a> {
    sink: &'s Sink<'a>,
    number: u64,
    pending: Pending,
}

impl<'a> Sink<'a> {
    pub fn new(destination: &'a mut Destination, show_progress: bool) -> Self {
        let began = show_progress.then(Instant::now);
        let state =
            State { next: 0, waiting: BTreeMap::new(), destination, began, progress: None, jobs_done: 0 };
        Sink { state: Mutex::new(state), turn: Condvar::new() }
    }

    pub fn batch(&self, number: u64) -> Batch<'_, 'a> {
        Batch { sink: self, number, pending: Pending::default() }
    }

    fn wait_while(&self, condition: impl FnMut(&mut State<'a>) -> bool) -> MutexGuard<'_, State<'a>> {
        self.turn.wait_while(lock(&self.state), condition).unwrap_or_else(PoisonError::into_inner)
    }
}

impl Batch<'_, '_> {
    pub fn finish(mut self, jobs: usize) {
        let number = self.number;
        self.pending.jobs = jobs as u64;
        let mut state =
            self.sink.wait_while(|state| state.next != number && state.waiting.len() >= MOST_WAITING);
        let state = &mut *state;
        state.waiting.insert(number, self.pending);
        while let Some(pending) = state.waiting.remove(&state.next) {
            state.write(&pending);
            state.next += 1;
        }
        self.sink.turn.notify_all();
    }
}

impl Writer for Batch<'_, '_> {
    fn result(&mut self, text: &str) {
        self.pending.results.push_str(text);
        if self.pending.results.len() > LARGEST_OUTPUT {
            self.wait_for_turn();
        }
    }

    fn message(&mut self, text: String) {
        self.pending.messages.push((self.pending.results.len(), text));
    }

    fn wait_for_turn(&mut self) {
        let pending = std::mem::take(&mut self.pending);
        self.sink.wait_while(|state| state.next != self.number).write(&pending);
    }
}

impl State<'_> {
    fn write(&mut self, pending: &Pending) {
        let mut write = || {
            let mut written = 0;
            for (at, message) in &pending.messages {
                self.destination.result(&pending.results[written..*at]);
                output::eprint(message);
                written = *at;
            }
            self.destination.result(&pending.results[written..]);
        };
        match &self.progress {
            Some(bar) if !pending.results.is_empty() || !pending.messages.is_empty() => bar.suspend(write),
            _ => write(),
        }
        self.jobs_done += pending.jobs;
        if self.began.is_some_and(|began| began.elapsed() > PROGRESS_DELAY) {
            self.progress.get_or_insert_with(progress_line).set_position(self.jobs_done);
        }
    }
}

impl Drop for State<'_> {
    fn drop(&mut self) {
        if let Some(bar) = &self.progress {
            bar.finish_and_clear();
        }
    }
}

fn progress_line() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} sentences in {elapsed}");
    let bar = ProgressBar::new_spinner().with_style(style.expect("the template is well-formed"));
    bar.enable_steady_tick(Duration::from_millis(100));
    bar.with_elapsed(PROGRESS_DELAY)
}
