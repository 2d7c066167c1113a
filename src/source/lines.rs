//! Reads a stream one line at a time, decoding it as [`super::decode`] would decode the whole stream.

use std::io::{self, BufRead};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use super::decode::{SAMPLE_BYTES, detect_encoding};
use super::mixed::{self, Tally};

/// A line reader that never waits for, or consumes, more than the line that it returns.
#[derive(Default)]
pub struct LineReader {
    has_sampled: bool,
    encoding: Option<&'static Encoding>,
    tally: Tally,
    /// Whether the last line ended in `\r`, so that a `\n` now would be the second half of its CRLF.
    is_after_return: bool,
}

impl LineReader {
    /// Reads the next line, without its ending. A line of more than `most` bytes is an `OutOfMemory` error.
    pub fn read(&mut self, input: &mut dyn BufRead, most: usize) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        while line.len() <= most {
            let arrived = match input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                arrived => arrived?,
            };
            if !self.has_sampled {
                self.sample(&line, arrived);
            }
            if arrived.is_empty() {
                let last = self.decode(line);
                return Ok(Some(last.strip_suffix('\x1a').unwrap_or(&last).to_owned()).filter(|last| !last.is_empty()));
            }
            let (taken, is_whole) = self.take(arrived, &mut line);
            input.consume(taken);
            if is_whole {
                return Ok(Some(self.decode(line)));
            }
        }
        Err(io::ErrorKind::OutOfMemory.into())
    }

    /// Detects the encoding, once the first line or a full sample has arrived.
    fn sample(&mut self, taken: &[u8], arrived: &[u8]) {
        let mut sample = [taken, &arrived[..arrived.len().min(SAMPLE_BYTES)]].concat();
        let last_end = sample.iter().rposition(|byte| b"\r\n".contains(byte));
        self.has_sampled = last_end.is_some() || arrived.is_empty() || sample.len() >= SAMPLE_BYTES;
        if self.has_sampled {
            self.encoding = detect_encoding(&sample);
            sample.truncate(last_end.unwrap_or(0));
            self.tally = self.tally.with(&sample);
        }
    }

    /// Moves bytes into `line`, up to a line ending. Returns how many were consumed, and whether the line is
    /// complete.
    fn take(&mut self, arrived: &[u8], line: &mut Vec<u8>) -> (usize, bool) {
        let [line_feed, carriage_return]: [&[u8]; 2] = match self.encoding {
            Some(encoding) if encoding == UTF_16LE => [b"\n\0", b"\r\0"],
            Some(encoding) if encoding == UTF_16BE => [b"\0\n", b"\0\r"],
            _ => [b"\n", b"\r"],
        };
        let mut copied = 0;
        // An ending's last byte is one of these, or in UTF-16 it may be zero.
        let last_byte = if line_feed.len() == 2 { 0 } else { b'\n' };
        for index in memchr::memchr3_iter(b'\n', b'\r', last_byte, arrived) {
            line.extend_from_slice(&arrived[copied..=index]);
            copied = index + 1;
            if !line.len().is_multiple_of(line_feed.len())
                || !line.ends_with(line_feed) && !line.ends_with(carriage_return)
            {
                continue;
            }
            let is_return = line.ends_with(carriage_return);
            line.truncate(line.len() - line_feed.len());
            let has_feed = is_return && arrived[index + 1..].starts_with(line_feed);
            let was_after_return = std::mem::replace(&mut self.is_after_return, is_return && !has_feed);
            let is_second_half = was_after_return && !is_return && line.is_empty();
            return (index + 1 + if has_feed { line_feed.len() } else { 0 }, !is_second_half);
        }
        line.extend_from_slice(&arrived[copied..]);
        (arrived.len(), false)
    }

    fn decode(&mut self, line: Vec<u8>) -> String {
        let text = match self.encoding {
            Some(encoding) => encoding.decode_without_bom_handling(&line).0.into_owned(),
            None if line.is_ascii() => return String::from_utf8(line).unwrap_or_default(),
            None => {
                self.tally = self.tally.with(&line);
                mixed::decode(&line, self.tally)
            }
        };
        // Concatenated files have a byte-order mark at the start of each.
        text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text)
    }
}
