//! When an entry ends, for a cache that keeps entries past their TTL.
//!
//! An entry's format is shared with other software, and says only until when it is fresh. So its end is noted under a
//! second key, which is read only once the entry is stale. A note can be lost, or be that of another writer. The reader
//! then goes by its own stale TTL for as long as the cache might be overrunning that, and after that trusts the cache.

use super::cache::{self, Reading};
use crate::offload::arguments::bytes;
use crate::offload::time::{self, Seconds};
use crate::zend::{PhpResult, Zval};

const KEY_SUFFIX: &[u8] = b":zm-cache-expiry";

/// Unix milliseconds.
#[derive(Debug, PartialEq, Eq)]
struct Note {
    /// Tells which version of the entry it is about.
    fresh_until: i64,
    end: i64,
}

pub fn write(base: &Zval, key: &Zval, fresh_until: &Zval, ttl: Seconds, options: Zval) -> PhpResult<()> {
    let overrun = cache::overrun(base)?;
    if overrun.is_zero() || ttl.is_zero() {
        return Ok(());
    }
    let fresh_until = milliseconds(time::number(fresh_until).unwrap_or(0.0));
    let note = Note { fresh_until, end: milliseconds(time::now()) + ttl.milliseconds() };
    base.call_method("set", &[note_key(key), note.to_text().into(), (ttl + overrun).into(), options]).map(drop)
}

pub fn has_ended(
    base: &Zval,
    key: &Zval,
    fresh_until: &Zval,
    ttl_stale: Option<Seconds>,
    options: &Zval,
) -> PhpResult<bool> {
    let Some(version) = time::number(fresh_until).map(milliseconds) else { return Ok(false) };
    if !time::has_come(fresh_until) || cache::overrun(base)?.is_zero() {
        return Ok(false);
    }
    // A near cache may have the note of an earlier version.
    for reading in [Reading::First, Reading::Again] {
        match Note::parse(bytes(&cache::read(base, note_key(key), options.clone(), reading)?)) {
            Some(note) if note.fresh_until == version => return Ok(note.end <= milliseconds(time::now())),
            Some(_) => {}
            None => break,
        }
    }
    let Some(end) = ttl_stale.map(|stale| version + stale.milliseconds()) else { return Ok(false) };
    // Freshness in whole seconds is counted from up to a second before the write.
    let doubt = cache::overrun(base)? + Seconds::whole(1);
    Ok((end..end + doubt.milliseconds()).contains(&milliseconds(time::now())))
}

impl Note {
    fn to_text(&self) -> String {
        format!("{} {}", self.fresh_until, self.end)
    }

    fn parse(text: &[u8]) -> Option<Self> {
        let (fresh_until, end) = str::from_utf8(text).ok()?.split_once(' ')?;
        Some(Self { fresh_until: fresh_until.parse().ok()?, end: end.parse().ok()? })
    }
}

fn note_key(key: &Zval) -> Zval {
    Zval::joined(&[bytes(key), KEY_SUFFIX])
}

fn milliseconds(seconds: f64) -> i64 {
    (seconds * 1000.0).round() as i64
}

#[cfg(test)]
mod tests {
    use super::Note;

    #[test]
    fn is_two_numbers() {
        let note = Note { fresh_until: 1_700_000_000_500, end: 1_700_000_001_000 };
        assert_eq!(note.to_text(), "1700000000500 1700000001000");
        assert_eq!(Note::parse(note.to_text().as_bytes()), Some(note));
    }

    #[test]
    fn anything_else_is_no_note() {
        for text in [&b""[..], b"1", b"1 x", b"\xff 1"] {
            assert_eq!(Note::parse(text), None);
        }
    }
}
