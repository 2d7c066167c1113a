//! The [`System`] of the command: the real operating system, with I/O that can be interrupted.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use super::output;
use super::signals::{self, OnSignal};
use crate::host::{
    FileSystem, Finished, Host, Interrupt, Job, Os, StandardStream, System, WriteMode, read_from, standard_stream,
};

/// How often a blocked read or write checks for an interrupt.
const POLL_INTERVAL: Duration = Duration::from_millis(30);

/// The most bytes that are read between two checks for an interrupt.
const MAX_READ_BYTES: usize = 4 << 20;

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

    /// Standard input, with reads that stop blocking when the run is interrupted.
    pub fn interruptible_stdin(&self) -> Box<dyn Read> {
        #[cfg(unix)]
        if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned() {
            return Box::new(InterruptibleFile { file: descriptor.into(), interrupt: self.interrupt.clone() });
        }
        Box::new(io::stdin())
    }
}

impl System for Process {
    fn open(&self, path: &Path, offset: u64) -> io::Result<Box<dyn Read>> {
        let mut options = File::options();
        // Opening a named pipe would otherwise wait for a writer.
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::custom_flags(&mut options, nix::libc::O_NONBLOCK);
        read_from(options.read(true).open(path)?, offset, |file| {
            Box::new(InterruptibleFile { file, interrupt: self.interrupt.clone() })
        })
    }

    fn size(&self, path: &Path) -> io::Result<Option<u64>> {
        self.os.size(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.os.real_path(path)
    }

    fn write(&self, path: &Path, bytes: &[u8], mode: WriteMode) -> io::Result<()> {
        signals::install(OnSignal::End);
        match standard_stream(path) {
            Some(StandardStream::Output) => return Stdout.write_all(bytes).and_then(|()| Stdout.flush()),
            Some(StandardStream::Error) => return io::stderr().write_all(bytes),
            _ => {}
        }
        if !matches!(self.size(path), Ok(None)) {
            return self.os.write(path, bytes, mode);
        }
        // Writing to a pipe or a device may block for ever, so another thread does it.
        let ((done, wait), path, bytes) = (mpsc::channel(), path.to_owned(), bytes.to_vec());
        std::thread::Builder::new().spawn(move || done.send(Os::new().write(&path, &bytes, mode)))?;
        while !self.interrupt.is_raised() {
            if let Ok(written) = wait.recv_timeout(POLL_INTERVAL) {
                return written;
            }
        }
        Err(io::Error::other("interrupted"))
    }

    fn standard_stream(&self, path: &Path) -> Option<StandardStream> {
        standard_stream(path)
    }

    // A temporary folder or a running program needs the signal thread, which cleans up after them.
    fn file_system(&self) -> io::Result<&dyn FileSystem> {
        signals::install(OnSignal::End);
        self.os.file_system()
    }

    fn run(&self, job: Job, interrupt: &Interrupt) -> io::Result<Finished> {
        signals::install(OnSignal::End);
        self.os.run(job, interrupt)
    }

    fn find_program(&self, name: &str) -> Option<PathBuf> {
        self.os.find_program(name)
    }

    fn variable(&self, name: &str) -> Option<String> {
        self.os.variable(name)
    }

    fn error_stream(&self) -> Option<Box<dyn Write>> {
        Some(Box::new(io::stderr()))
    }

    fn clock(&self) -> Duration {
        self.os.clock()
    }

    fn now(&self) -> Duration {
        self.os.now()
    }

    fn sleep(&self, duration: Duration) {
        self.os.sleep(duration);
    }

    fn time_zone(&self, name: Option<&str>) -> Option<Vec<u8>> {
        self.os.time_zone(name)
    }

    fn entropy(&self) -> u64 {
        self.os.entropy()
    }

    fn shows_colours(&self) -> bool {
        let is_refused = self.variable("NO_COLOR").is_some_and(|value| !value.is_empty());
        io::IsTerminal::is_terminal(&io::stdout()) && !is_refused && self.variable("TERM").as_deref() != Some("dumb")
    }

    fn resident_bytes(&self) -> Option<usize> {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.trim().strip_suffix(" kB")?;
        Some(kibibytes.parse::<usize>().ok()? << 10)
    }
}

/// A file whose reads check for an interrupt while they wait.
struct InterruptibleFile {
    file: File,
    interrupt: Interrupt,
}

impl InterruptibleFile {
    #[cfg(unix)]
    fn becomes_ready(&self) -> bool {
        use nix::poll::{PollFd, PollFlags, poll};
        poll(
            &mut [PollFd::new(std::os::fd::AsFd::as_fd(&self.file), PollFlags::POLLIN)],
            POLL_INTERVAL.as_millis() as u8,
        ) != Ok(0)
    }

    #[cfg(not(unix))]
    fn becomes_ready(&self) -> bool {
        true
    }
}

impl Read for InterruptibleFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(MAX_READ_BYTES);
        while !self.interrupt.is_raised() {
            if !self.becomes_ready() {
                continue;
            }
            match self.file.read(&mut buffer[..most]) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                read => return read,
            }
        }
        Err(io::Error::other("interrupted"))
    }
}

/// Standard output. The first write starts the signal and flushing threads, since only then can output be lost.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        signals::install(OnSignal::End);
        output::lock().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        output::lock().flush()
    }
}
