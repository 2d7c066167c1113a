//! Runs another program.
//!
//! Each pipe has a thread of its own, so none can fill up while we wait on another.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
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
    let (mut child, killer) = system::spawn(command(&job), &job)?;
    if let (Some(mut pipe), Some(input)) = (child.stdin.take(), job.input) {
        // A program need not read all of its input, so a failed write is no error.
        thread::Builder::new().spawn(move || pipe.write_all(&input))?;
    }
    let (sender, pieces) = mpsc::sync_channel(4);
    forward(child.stdout.take(), Pipe::Out, sender.clone())?;
    forward(child.stderr.take(), Pipe::Err, sender)?;

    let (mut out, mut err, mut pause) = (Vec::new(), Vec::new(), Duration::from_micros(50));
    let ending = loop {
        match pieces.recv_timeout(POLL_INTERVAL) {
            Ok((Pipe::Out, piece)) => out.extend(piece),
            Ok((Pipe::Err, piece)) => err.extend(piece),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if let Some(status) = child.try_wait()? => {
                killer.cancel();
                return Ok(Finished { ending: system::ending(status), out, err });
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
    drop(killer);
    child.kill().and_then(|()| child.wait())?;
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

#[cfg(unix)]
mod system {
    use std::io::IsTerminal;
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    use nix::sys::signal::{SigSet, SigmaskHow, Signal, kill};
    use nix::unistd::Pid;

    use super::*;

    /// Starts the program, and returns a guard that kills it.
    ///
    /// In a process group of its own, the programs that it starts can be killed with it. But only the terminal's
    /// group may ask the user for a password, so a program with no timeout stays there, where Ctrl-C reaches it.
    pub fn spawn(mut command: Command, job: &Job) -> io::Result<(Child, Guard)> {
        let has_own_group = job.timeout.is_some() || std::fs::File::open("/dev/tty").is_err();
        if has_own_group {
            command.process_group(0);
            if job.input.is_none() && io::stdin().is_terminal() {
                command.stdin(Stdio::null());
            }
        }
        // A child inherits the signals that this thread has blocked.
        let blocked = SigSet::empty().thread_swap_mask(SigmaskHow::SIG_SETMASK)?;
        let child = command.spawn();
        blocked.thread_set_mask()?;
        let child = child?;
        let target = Pid::from_raw(if has_own_group { -(child.id() as i32) } else { child.id() as i32 });
        Ok((child, Guard::new(move || _ = kill(target, Signal::SIGKILL))))
    }

    pub fn ending(status: ExitStatus) -> Ending {
        status.code().map_or(Ending::Signalled(status.signal().unwrap_or(0)), Ending::Exited)
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    /// Starts the program. The console sends Ctrl-C to it too, so the guard has nothing to do.
    pub fn spawn(mut command: Command, _: &Job) -> io::Result<(Child, Guard)> {
        Ok((command.spawn()?, Guard::new(|| ())))
    }

    pub fn ending(status: ExitStatus) -> Ending {
        Ending::Exited(status.code().unwrap_or(1))
    }
}
