//! The things that must not outlive the process: temporary folders, and programs that are running.
//!
//! Dropping a guard is enough when a run ends by itself. A signal runs no destructors, so there is also a global list.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

type Action = Box<dyn FnOnce() + Send>;

static PENDING: Mutex<(u64, BTreeMap<u64, Action>)> = Mutex::new((0, BTreeMap::new()));

fn pending() -> MutexGuard<'static, (u64, BTreeMap<u64, Action>)> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs an action when it is dropped, or at [`clean_up`] if that comes first.
pub struct Guard(u64);

impl Guard {
    pub fn new(action: impl FnOnce() + Send + 'static) -> Self {
        let (count, actions) = &mut *pending();
        *count += 1;
        actions.insert(*count, Box::new(action));
        Self(*count)
    }

    pub fn cancel(self) {
        pending().1.remove(&self.0);
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        if let Some(action) = pending().1.remove(&self.0) {
            action();
        }
    }
}

/// Runs every pending action, the newest first, since a program may be using an older folder.
pub fn clean_up() {
    let actions = &mut pending().1;
    while let Some((_, action)) = actions.pop_last() {
        action();
    }
}
