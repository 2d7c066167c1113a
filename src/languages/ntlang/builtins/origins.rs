//! Remembers the files that were last read, so that an error in their data can name them.
//!
//! A file is known by a fingerprint of its content, which unlike a handle stays valid after a collection.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use crate::runtime::Machine;

const FILES_REMEMBERED: usize = 16;
/// How many bytes at each end go into a fingerprint.
const SAMPLE_BYTES: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub fn of(content: &[u8]) -> Self {
        let sample = content.len().min(SAMPLE_BYTES);
        Self(FixedState::default().hash_one((content.len(), &content[..sample], &content[content.len() - sample..])))
    }
}

#[derive(Default)]
struct RecentFiles(VecDeque<(Fingerprint, String)>);

pub fn remember(m: &mut Machine, content: Fingerprint, path: String) {
    let RecentFiles(files) = m.state();
    files.truncate(FILES_REMEMBERED - 1);
    files.push_front((content, path));
}

/// The path of the file that was last read with this content.
pub fn file_with(m: &mut Machine, content: Fingerprint) -> Option<String> {
    m.state::<RecentFiles>().0.iter().find(|(known, _)| *known == content).map(|(_, path)| path.clone())
}
