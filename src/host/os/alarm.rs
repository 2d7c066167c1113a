//! A time limit for work that must end even if it takes few steps.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use crate::host::Interrupt;

/// Raises an interrupt after some time, unless it is dropped first.
pub struct Alarm {
    _cancel: Sender<()>,
}

impl Alarm {
    /// A system with no threads never raises it.
    pub fn after(time: Duration, interrupt: Interrupt) -> Self {
        let (_cancel, cancelled) = mpsc::channel();
        _ = std::thread::Builder::new().spawn(move || {
            if cancelled.recv_timeout(time) == Err(RecvTimeoutError::Timeout) {
                interrupt.raise();
            }
        });
        Self { _cancel }
    }
}
