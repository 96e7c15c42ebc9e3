//! Rewriting a file that is a mount point, which no rename can replace.
//!
//! The file is its own journal. A separator, the new text and a checksum are appended and synced; the new text is then
//! copied to the front and synced; and the rest is cut off. Wherever that stops, `whole_text` finds the old text or the new.
//!
//! The journal is stored data: `SEPARATOR`, the new JSON, its length (8 bytes, little-endian) and its SHA-256.

use std::fs::File;
use std::io::{Read, Result};
use std::ops::Range;
use std::os::unix::fs::FileExt;

use sha2::{Digest, Sha256};
use zm_store::crash;

/// No JSON holds this, in UTF-8 or UTF-16.
const SEPARATOR: &[u8] = b"\0\0\0\0zm_cache: unfinished save\n";
/// The new text's length and its SHA-256.
const TRAILER_BYTES: usize = 8 + 32;

/// All of `bytes`, unless a rewrite was cut short.
pub fn whole_text(bytes: &[u8]) -> Range<usize> {
    if let Some(new) = appended_text(bytes) {
        return new;
    }
    if !bytes.contains(&0) {
        return 0..bytes.len();
    }
    0..bytes.windows(SEPARATOR.len()).position(|window| window == SEPARATOR).unwrap_or(bytes.len())
}

/// The file must be locked, and newly opened for reading and writing.
pub fn rewrite(mut file: &File, text: &[u8]) -> Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let whole = whole_text(&old);
    if whole.len() != old.len() {
        put_in_front(file, &old[whole.clone()])?;
    }
    let end = whole.len() as u64;
    append(file, end, text).inspect_err(|_| drop(file.set_len(end)))?;
    crash::point();
    put_in_front(file, text)
}

fn append(file: &File, end: u64, text: &[u8]) -> Result<()> {
    file.write_all_at(SEPARATOR, end)?;
    file.sync_data()?;
    // Writing the gap too reserves its room, so that a full disk shows before the old text is touched.
    let gap = vec![0; text.len().saturating_sub(end as usize)];
    let mut at = end + SEPARATOR.len() as u64;
    for part in [&gap, text, &trailer(text)] {
        crash::point();
        file.write_all_at(part, at)?;
        at += part.len() as u64;
    }
    file.sync_data()
}

fn put_in_front(file: &File, text: &[u8]) -> Result<()> {
    file.write_all_at(text, 0)?;
    file.sync_data()?;
    crash::point();
    file.set_len(text.len() as u64)?;
    file.sync_all()
}

fn trailer(text: &[u8]) -> Vec<u8> {
    [&(text.len() as u64).to_le_bytes()[..], &Sha256::digest(text)].concat()
}

fn appended_text(bytes: &[u8]) -> Option<Range<usize>> {
    let (rest, found) = bytes.split_last_chunk::<TRAILER_BYTES>()?;
    let start = rest.len().checked_sub(u64::from_le_bytes(*found.first_chunk()?) as usize)?;
    (trailer(&rest[start..]) == found).then_some(start..rest.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_journal_that_is_cut_anywhere_leaves_the_old_text() {
        let bytes = [b"old", SEPARATOR, b"new", &trailer(b"new")].concat();
        for len in b"old".len() + SEPARATOR.len()..bytes.len() {
            assert_eq!(&bytes[whole_text(&bytes[..len])], b"old", "cut at {len}");
        }
    }

    #[test]
    fn a_whole_journal_gives_the_new_text_whatever_the_front_holds() {
        let bytes = [b"n?d", SEPARATOR, b"new", &trailer(b"new")].concat();
        assert_eq!(&bytes[whole_text(&bytes)], b"new");
    }
}
