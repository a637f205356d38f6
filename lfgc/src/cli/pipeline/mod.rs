//! Works through a stream on several threads, and writes the results in the stream's order.
//!
//! Each thread takes a batch of the jobs that are ready, and the thread whose batch is next in line
//! writes. Few finished batches may wait, so memory does not grow with the input.

mod memory;
mod sink;

pub use memory::Sharing;

use crate::cli::destination::{Destination, Writer};
use sink::Sink;
use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A batch grows or shrinks to take about this long, so that locks and writes cost little.
const BATCH_TIME: Duration = Duration::from_millis(2);
const LARGEST_BATCH: usize = 256;

/// A stream of jobs. Once it has ended, it stays so.
pub trait Source: Iterator + Send {
    /// Whether the next job can be had without waiting for someone to type it.
    fn is_ready(&mut self) -> bool;

    /// Whether a person is typing the jobs, and wants no progress line in the way.
    fn is_typed(&self) -> bool {
        false
    }
}

/// Does `work` on every job, with one thread for each worker.
pub fn run<S: Source, W: Send>(
    source: &mut S,
    workers: &mut [W],
    destination: &mut Destination,
    work: impl Fn(&mut W, S::Item, &mut dyn Writer) + Sync,
) -> anyhow::Result<()> {
    let sink = Sink::new(destination, io::stderr().is_terminal() && !source.is_typed());
    let source = Mutex::new((source, 0));
    if let [worker] = workers {
        serve(&source, &sink, |job, out| work(worker, job, out));
    } else {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(workers.len()).stack_size(8 << 20).build();
        let pool = pool.map_err(|cause| anyhow::anyhow!("cannot start threads ({cause}); lower --jobs"))?;
        pool.scope(|scope| {
            for worker in workers {
                scope.spawn(|_| serve(&source, &sink, |job, out| work(worker, job, out)));
            }
        });
    }
    Ok(())
}

/// One thread's loop. The number beside the source is that of the next batch.
fn serve<S: Source>(
    source: &Mutex<(&mut S, u64)>,
    sink: &Sink<'_>,
    mut work: impl FnMut(S::Item, &mut dyn Writer),
) {
    let _guard = ExitOnPanic;
    let (mut jobs, mut size) = (Vec::new(), 1);
    loop {
        let number = {
            let (source, next) = &mut *lock(source);
            while jobs.is_empty() || jobs.len() < size && source.is_ready() {
                let Some(job) = source.next() else { break };
                jobs.push(job);
            }
            if jobs.is_empty() {
                return;
            }
            *next += 1;
            *next - 1
        };
        let (started, count) = (Instant::now(), jobs.len());
        let mut out = sink.batch(number);
        for job in jobs.drain(..) {
            work(job, &mut out);
        }
        let fitting = BATCH_TIME.div_duration_f64(started.elapsed()) * count as f64;
        size = (fitting as usize).clamp(1, LARGEST_BATCH.min(2 * count));
        out.finish(count);
    }
}

/// The other threads would wait for ever for the batch of one that panicked.
struct ExitOnPanic;

impl Drop for ExitOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            std::process::exit(101);
        }
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
