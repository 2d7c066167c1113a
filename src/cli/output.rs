//! Buffered standard output. A background thread flushes it regularly, so no output is delayed for long.

use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const FLUSH_INTERVAL: Duration = Duration::from_millis(200);
/// The longest unfinished line that is remembered as a possible prompt.
const MAX_PROMPT_BYTES: usize = 1000;

pub struct Buffer {
    stream: BufWriter<Box<dyn Write + Send>>,
    is_terminal: bool,
    /// Whether the last flush failed. If so, the next write flushes again, and so reports the error.
    flush_failed: bool,
    /// The text on the terminal after the last newline.
    partial_line: Vec<u8>,
}

static BUFFER: LazyLock<Mutex<Buffer>> = LazyLock::new(|| {
    let stream = BufWriter::with_capacity(32 << 10, unbuffered());
    Mutex::new(Buffer {
        stream,
        is_terminal: io::stdout().is_terminal(),
        flush_failed: false,
        partial_line: Vec::new(),
    })
});

/// A direct handle to standard output. The standard library's handle reports success when the descriptor is not
/// writable.
fn unbuffered() -> Box<dyn Write + Send> {
    #[cfg(unix)]
    if let Ok(descriptor) = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned() {
        return Box::new(std::fs::File::from(descriptor));
    }
    Box::new(io::stdout())
}

/// Locks the buffer. No other thread can write until the guard is dropped.
pub fn lock() -> MutexGuard<'static, Buffer> {
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn flush_periodically() -> ! {
    loop {
        std::thread::sleep(FLUSH_INTERVAL);
        let _ = lock().flush();
    }
}

impl Buffer {
    /// Takes the unfinished line on the terminal, which the next prompt would erase.
    pub fn take_partial_line(&mut self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut self.partial_line)).into_owned()
    }
}

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write_all(bytes)?;
        let mut is_due = self.flush_failed;
        if self.is_terminal {
            let line_end = bytes.iter().rposition(|&byte| byte == b'\n');
            self.partial_line.truncate(if line_end.is_some() { 0 } else { MAX_PROMPT_BYTES });
            self.partial_line.extend(bytes[line_end.map_or(0, |at| at + 1)..].iter().take(MAX_PROMPT_BYTES));
            is_due |= line_end.is_some();
        }
        if is_due { self.flush().map(|()| bytes.len()) } else { Ok(bytes.len()) }
    }

    fn flush(&mut self) -> io::Result<()> {
        let flushed = self.stream.flush();
        self.flush_failed = flushed.is_err();
        flushed
    }
}
