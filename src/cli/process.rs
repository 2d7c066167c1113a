//! This process as the host of a run.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::time::Duration;

use super::output;
use super::signals::{self, OnSignal};
use crate::host::{Host, Interrupt, Os, System};

pub struct Process {
    os: Os,
    interrupt: Interrupt,
}

impl Process {
    /// A wait for a file ends when `interrupt` is raised.
    pub fn new(interrupt: Interrupt) -> Self {
        Self { os: Os::new(), interrupt }
    }

    pub fn host<T>(&self, input: &mut dyn BufRead, work: impl FnOnce(Host) -> T) -> T {
        work(Host { input, output: &mut Stdout, system: self })
    }

    /// Standard input, for a run that has to stop waiting when it is interrupted.
    pub fn patient_stdin(&self) -> Box<dyn Read> {
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Box::new(Patient(descriptor.into(), self.interrupt.clone()));
        }
        Box::new(io::stdin())
    }
}

impl System for Process {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read>> {
        let mut options = File::options();
        // Opening a named pipe would otherwise wait for a writer.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, nix::libc::O_NONBLOCK);
        Ok(Box::new(Patient(options.read(true).open(path)?, self.interrupt.clone())))
    }

    fn clock(&self) -> Duration {
        self.os.clock()
    }

    fn resident_bytes(&self) -> Option<usize> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix(" kB")?;
        Some(kibibytes.parse::<usize>().ok()? << 10)
    }
}

/// A file that looks for an interruption while it waits.
struct Patient(File, Interrupt);

impl Patient {
    #[cfg(unix)]
    fn becomes_ready(&self) -> bool {
        use nix::poll::{PollFd, PollFlags, poll};
        const MILLISECONDS: u8 = 30;
        poll(&mut [PollFd::new(std::os::fd::AsFd::as_fd(&self.0), PollFlags::POLLIN)], MILLISECONDS) != Ok(0)
    }

    #[cfg(not(unix))]
    fn becomes_ready(&self) -> bool {
        true
    }
}

impl Read for Patient {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(4 << 20);
        while !self.1.is_raised() {
            match self.becomes_ready().then(|| self.0.read(&mut buffer[..most])) {
                Some(Err(error)) if error.kind() == io::ErrorKind::WouldBlock => {}
                Some(read) => return read,
                None => {}
            }
        }
        Err(io::Error::other("interrupted"))
    }
}

/// Standard output. Its guards start when there is first something to lose.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        signals::watch(OnSignal::End);
        output::lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        output::lock().flush()
    }
}
