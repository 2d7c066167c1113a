//! Runs the tests that a script defines.

use super::{Diagnostics, Ending, Session};
use crate::eval;
use crate::host::Host;
use crate::runtime::Halt;
use crate::stack::Start;

impl Session {
    /// Makes the next run keep its tests, and tell the script that it is not the main one.
    pub fn collect_tests(&mut self) {
        self.memory.tests = Some(Vec::new());
    }

    pub fn test_names(&self) -> Vec<String> {
        self.memory.tests.iter().flatten().map(|(name, _)| name.clone()).collect()
    }

    /// `index` is a position among the [`Self::test_names`].
    pub fn run_test(&mut self, index: usize, host: Host) -> Result<Ending, Diagnostics> {
        let function = self.memory.tests.iter().flatten().nth(index).map(|&(_, function)| function);
        let mut outcome = self.lend_machine(host, |mut machine| {
            machine.stack.extend(function);
            let (mut machine, outcome) = eval::call(machine, &mut Start::NewStack);
            let flushed = machine.flush();
            (machine, outcome.and_then(|value| flushed.map(|()| value)))
        });
        // The outermost frame is the runner's call of the test.
        if let Err(halt) = &mut outcome
            && let Halt::Error(error) = &mut **halt
        {
            error.diag.frames.pop();
        }
        self.ending(outcome)
    }
}
