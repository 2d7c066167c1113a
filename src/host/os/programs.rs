//! Runs another program.
//!
//! Each pipe has a thread of its own, so none can fill up while we wait on another.

use std::io::{self, Read, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::cleanup::Guard;
use crate::host::{Ending, Finished, Interrupt, Job, JobOutput};

/// How often the timeout and the interrupt are checked.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
const PIECE_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
enum Pipe {
    Out,
    Err,
}

pub fn run(job: Job, interrupt: &Interrupt) -> io::Result<Finished> {
    let started = Instant::now();
    let (mut child, mut running, stopper) = system::spawn(command(&job))?;
    if let (Some(mut pipe), Some(input)) = (child.stdin.take(), job.input) {
        // A program need not read all of its input, so a failed write is no error.
        thread::Builder::new().spawn(move || pipe.write_all(&input))?;
    }
    let (sender, pieces) = mpsc::sync_channel(4);
    forward(child.stdout.take(), Pipe::Out, sender.clone())?;
    forward(child.stderr.take(), Pipe::Err, sender)?;

    let (mut out, mut err, mut pause) = (Vec::new(), Vec::new(), Duration::from_micros(50));
    let mut own_ending = None;
    let ending = loop {
        own_ending = own_ending.map_or_else(|| running.poll(&mut child), |ending| Ok(Some(ending)))?;
        match pieces.recv_timeout(POLL_INTERVAL) {
            Ok((Pipe::Out, piece)) => out.extend(piece),
            Ok((Pipe::Err, piece)) => err.extend(piece),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if let Some(ending) = own_ending => {
                stopper.cancel();
                return Ok(Finished { ending, out, err });
            }
            Err(RecvTimeoutError::Disconnected) => {
                thread::sleep(pause);
                pause = POLL_INTERVAL.min(pause + pause / 4);
            }
        }
        match job.output {
            _ if interrupt.is_raised() => break Ending::Interrupted,
            _ if job.timeout.is_some_and(|timeout| started.elapsed() > timeout) => break Ending::TimedOut,
            JobOutput::Captured { most_bytes } if out.len() + err.len() > most_bytes => break Ending::TooMuchOutput,
            _ => {}
        }
    };
    drop((pieces, stopper));
    running.stop(child);
    Ok(Finished { ending, out, err })
}

fn command(job: &Job) -> Command {
    let mut command = Command::new(&job.program);
    command.args(&job.arguments);
    if let Some(folder) = &job.folder {
        command.current_dir(folder);
    }
    for (name, value) in &job.variables {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    if job.input.is_some() {
        command.stdin(Stdio::piped());
    }
    if let JobOutput::Captured { .. } = job.output {
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
    }
    command
}

/// Sends on what arrives in a pipe, until it closes or nobody listens.
fn forward(
    pipe: Option<impl Read + Send + 'static>,
    name: Pipe,
    sender: SyncSender<(Pipe, Vec<u8>)>,
) -> io::Result<()> {
    let Some(mut pipe) = pipe else { return Ok(()) };
    let copy = move || {
        let mut buffer = vec![0; PIECE_BYTES];
        loop {
            match pipe.read(&mut buffer) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(length @ 1..) if sender.send((name, buffer[..length].to_vec())).is_ok() => {}
                _ => break,
            }
        }
    };
    thread::Builder::new().spawn(copy).map(drop)
}

/// The program gets a process group of its own, so that the programs that it starts can be stopped with it.
#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::os::unix::process::CommandExt;

    use nix::sys::signal::{SigSet, SigmaskHow, Signal, killpg};
    use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
    use nix::unistd::{Pid, getpgrp, tcgetpgrp, tcsetpgrp};

    use super::*;

    /// How long a program that is asked to stop has to clean up, as `make` does, before it is killed.
    const GRACE: Duration = Duration::from_secs(1);

    pub struct Running {
        group: Pid,
        /// The terminal, while the program has it.
        terminal: Option<File>,
    }

    /// Starts the program. Dropping the guard stops it.
    pub fn spawn(mut command: Command) -> io::Result<(Child, Running, Guard)> {
        // A child inherits the signals that this thread has blocked. One that arrives in this instant ends the
        // process without its clean-up, but only `unsafe` code could clear the mask in the child alone.
        let blocked = SigSet::empty().thread_swap_mask(SigmaskHow::SIG_SETMASK)?;
        let child = command.process_group(0).spawn();
        blocked.thread_set_mask()?;
        let child = child?;
        let group = Pid::from_raw(child.id() as i32);
        Ok((child, Running { group, terminal: None }, Guard::new(move || stop(group))))
    }

    fn stop(group: Pid) {
        let (asked, _) = (Instant::now(), killpg(group, Signal::SIGTERM));
        while waitpid(group, Some(WaitPidFlag::WNOHANG)) == Ok(WaitStatus::StillAlive) && asked.elapsed() < GRACE {
            thread::sleep(POLL_INTERVAL / 10);
        }
        let _ = killpg(group, Signal::SIGKILL);
        let _ = waitpid(group, None);
    }

    impl Running {
        pub fn poll(&mut self, _: &mut Child) -> io::Result<Option<Ending>> {
            Ok(match waitpid(self.group, Some(WaitPidFlag::WNOHANG | WaitPidFlag::WUNTRACED)) {
                Ok(WaitStatus::Exited(_, status)) => Some(Ending::Exited(status)),
                Ok(WaitStatus::Signaled(_, signal, _)) => Some(Ending::Signalled(signal as i32)),
                // The system stops a program that wants the terminal, perhaps for a password, until it has it.
                Ok(WaitStatus::Stopped(_, Signal::SIGTTIN | Signal::SIGTTOU | Signal::SIGTSTP)) => {
                    let is_ours = |terminal: &File| tcgetpgrp(terminal) == Ok(getpgrp());
                    if let Some(terminal) = File::open("/dev/tty").ok().filter(is_ours) {
                        tcsetpgrp(self.terminal.insert(terminal), self.group)?;
                    }
                    killpg(self.group, Signal::SIGCONT)?;
                    None
                }
                Ok(_) => None,
                // The thread that handles signals has stopped it.
                Err(_) => Some(Ending::Interrupted),
            })
        }

        /// The guard has done that already.
        pub fn stop(self, _: Child) {}
    }

    impl Drop for Running {
        fn drop(&mut self) {
            // Taking the terminal back would stop us in turn, unless that signal is blocked.
            if let Some(terminal) = &self.terminal
                && let Ok(blocked) = SigSet::from(Signal::SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK)
            {
                let _ = tcsetpgrp(terminal, getpgrp()).and(blocked.thread_set_mask());
            }
        }
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub struct Running;

    /// Starts the program. The console sends Ctrl-C to it too, so the guard has nothing to do.
    pub fn spawn(mut command: Command) -> io::Result<(Child, Running, Guard)> {
        Ok((command.spawn()?, Running, Guard::new(|| ())))
    }

    impl Running {
        pub fn poll(&mut self, child: &mut Child) -> io::Result<Option<Ending>> {
            Ok(child.try_wait()?.map(|status| Ending::Exited(status.code().unwrap_or(1))))
        }

        pub fn stop(self, mut child: Child) {
            let _ = child.kill().and_then(|()| child.wait());
        }
    }
}
