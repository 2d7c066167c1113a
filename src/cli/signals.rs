//! Handles Ctrl-C and `kill`.
//!
//! The signals are blocked, and one thread waits for them. No handler is installed, so the process still dies from
//! the signal as it would have, or ignores one that it was told to ignore.

use std::io::Write;
use std::sync::{Mutex, Once, mpsc};
use std::thread;
use std::time::Duration;

use super::output;
use super::terminal::write_stderr;
use crate::diagnostics::words;
use crate::host::{Interrupt, clean_up};
pub use system::end_if_signalled;

/// How long to wait for the output to drain after a signal.
const TIME_TO_FLUSH: Duration = Duration::from_millis(120);
/// How long to wait for an interrupted inspection to be written.
const TIME_TO_REPORT: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub enum OnSignal {
    /// Flush the output, and exit.
    End,
    /// Like `End`, but Ctrl-C only stops the REPL entry that is running.
    StopEntry(Interrupt),
    /// Stop the run, and let the inspection be written before exiting.
    StopRun(Interrupt),
}

/// Starts the threads that handle signals and flush the output. Only the first call has an effect, and it must be on
/// the main thread.
pub fn install(choice: OnSignal) {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| system::install(choice));
}

fn start_flushing() {
    let _ = thread::Builder::new().spawn(output::flush_periodically);
}

/// Runs `step` on another thread. Returns whether it finished within `timeout`.
fn run_with_timeout(timeout: Duration, step: impl FnOnce() + Send + 'static) -> bool {
    let (done, wait) = mpsc::channel();
    let _ = thread::Builder::new().spawn(move || {
        step();
        done.send(())
    });
    wait.recv_timeout(timeout).is_ok()
}

#[cfg(unix)]
mod system {
    use nix::sys::signal::{SigSet, Signal, raise};

    use super::*;

    const HEAD_START: Duration = Duration::from_millis(10);

    static CAUGHT: Mutex<Option<Signal>> = Mutex::new(None);

    pub fn install(choice: OnSignal) {
        let awaited = Signal::SIGINT | Signal::SIGTERM | Signal::SIGHUP;
        // With SIGXFSZ blocked too, a write past `ulimit -f` is an error that can be reported.
        let _ = (awaited | Signal::SIGXFSZ).thread_block();
        let answering = thread::Builder::new().spawn(move || {
            // Delay the flushing thread: most runs are over by then, and it would be a tenth of their cost. A signal
            // stays pending meanwhile.
            thread::sleep(HEAD_START);
            start_flushing();
            while let Ok(signal) = awaited.wait() {
                answer(signal, &choice);
            }
        });
        if answering.is_err() {
            let _ = awaited.thread_unblock();
            start_flushing();
        }
    }

    fn answer(signal: Signal, choice: &OnSignal) {
        if let (OnSignal::StopEntry(interrupt), Signal::SIGINT) = (choice, signal) {
            return interrupt.raise();
        }
        let _ = CAUGHT.lock().map(|mut caught| *caught = Some(signal));
        if let OnSignal::StopRun(interrupt) = choice {
            interrupt.raise();
            thread::sleep(TIME_TO_REPORT);
        }
        let has_drained = run_with_timeout(TIME_TO_FLUSH, || {
            let mut buffer = output::lock();
            if let Some(error) = buffer.flush().err().filter(|error| error.kind() != std::io::ErrorKind::BrokenPipe) {
                write_stderr(&format!("ntlang: some output was lost: {}\n", words::cause(&error)));
            }
            end_if_signalled();
        });
        if !has_drained {
            run_with_timeout(TIME_TO_FLUSH / 4, || {
                write_stderr("ntlang: some output was lost: nothing was reading it\n")
            });
            end_if_signalled();
        }
    }

    pub fn end_if_signalled() {
        if let Some(signal) = CAUGHT.lock().ok().and_then(|caught| *caught) {
            clean_up();
            let only = SigSet::from(signal);
            let _ = only.thread_unblock().and_then(|()| raise(signal)).and_then(|()| only.thread_block());
        }
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub fn install(choice: OnSignal) {
        start_flushing();
        let _ = ctrlc::set_handler(move || match &choice {
            OnSignal::StopEntry(interrupt) | OnSignal::StopRun(interrupt) => interrupt.raise(),
            OnSignal::End => {
                run_with_timeout(TIME_TO_FLUSH, || _ = output::lock().flush());
                clean_up();
                std::process::exit(130)
            }
        });
    }

    pub fn end_if_signalled() {}
}
