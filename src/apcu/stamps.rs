//! What APCu tells of an entry's times, as the entry's note holds it.

use zm_store::{Deadline, Note};

use crate::table;

/// In Unix seconds, of which the note has 32 bits each: enough until 2106.
#[derive(Clone, Copy)]
pub struct Stamps {
    pub created: i64,
    pub modified: i64,
    /// As it was given.
    pub ttl: i64,
}

impl Stamps {
    #[inline]
    pub fn new(now: i64, ttl: i64) -> Self {
        Self { created: now, modified: now, ttl }
    }

    /// An entry lives through the last second of its lifetime. One that has no deadline is never evicted singly.
    #[inline]
    pub fn deadline(self) -> Deadline {
        match self.ttl {
            0 if table::evicts_any_apcu() => Deadline::DISTANT,
            0 => Deadline::NEVER,
            ttl => Deadline::at_second(self.created.saturating_add(ttl).saturating_add(1)),
        }
    }
}

/// Whether this is the note of an APCu entry that was given no lifetime, whatever its deadline.
pub fn has_no_lifetime(note: Note) -> bool {
    let stamps = Stamps::from(note);
    stamps.created != 0 && stamps.ttl == 0
}

impl From<Note> for Stamps {
    #[inline]
    fn from([times, ttl]: Note) -> Self {
        Self { created: (times as u32).into(), modified: (times >> 32).cast_signed(), ttl: ttl.cast_signed() }
    }
}

impl From<Stamps> for Note {
    #[inline]
    fn from(Stamps { created, modified, ttl }: Stamps) -> Self {
        [modified.cast_unsigned() << 32 | u64::from(created.cast_unsigned() as u32), ttl.cast_unsigned()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_lives_through_its_last_second() {
        assert_eq!(Stamps::new(100, 5).deadline(), Deadline::at_second(106));
        assert_eq!(Stamps::new(100, i64::MAX).deadline(), Deadline::DISTANT);
    }

    #[test]
    fn a_note_holds_times_past_2038_and_any_ttl() {
        let note = Note::from(Stamps { created: 3_000_000_000, modified: 4_000_000_000, ttl: -7 });
        let Stamps { created, modified, ttl } = note.into();
        assert_eq!([created, modified, ttl], [3_000_000_000, 4_000_000_000, -7]);
    }
}
