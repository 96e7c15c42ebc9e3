//! How far a machine has followed one namespace's log. The machine's workers share this record.

use bytemuck::Pod;
use zm_store::clock;

/// Keys share this many marks, by hash. Sharing one only costs a copy now and then.
const MARKS: usize = 128;

/// Each change to it has a tick of its own, and ticks only rise.
#[derive(Debug, PartialEq, Eq)]
pub struct Progress {
    pub tick: u64,
    /// When all copies were last dropped.
    pub emptied_at: u64,
    /// Part of the copies' namespace. It is random, so that none comes back after the record has been lost.
    pub generation: u64,
    /// By the steady clock: the copies lack no change that Redis made before this.
    confirmed_us: u64,
    /// When a key with this mark was last dropped.
    marks: [u64; MARKS],
    /// Empty while the machine is not following the log. It then takes no copies.
    pub position: Vec<u8>,
}

impl Progress {
    pub const UNKNOWN: Self =
        Self { tick: 0, emptied_at: 0, generation: 0, confirmed_us: 0, marks: [0; MARKS], position: Vec::new() };

    pub fn parse(mut bytes: &[u8]) -> Option<Self> {
        Some(Self {
            tick: take(&mut bytes)?,
            emptied_at: take(&mut bytes)?,
            generation: take(&mut bytes)?,
            confirmed_us: take(&mut bytes)?,
            marks: take(&mut bytes)?,
            position: bytes.to_vec(),
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let head = [self.tick, self.emptied_at, self.generation, self.confirmed_us];
        [bytemuck::cast_slice(&head), bytemuck::cast_slice(&self.marks), self.position.as_slice()].concat()
    }

    /// None if never. A time in the future is from before the machine was started again.
    pub fn confirmed_us(&self) -> Option<u64> {
        Some(self.confirmed_us).filter(|&confirmed| confirmed != 0 && confirmed <= clock::steady_us())
    }

    pub fn advance(&mut self, position: &[u8], as_of_us: u64) {
        self.position = position.to_vec();
        self.confirmed_us = self.confirmed_us().unwrap_or(0).max(as_of_us);
    }

    /// By the wall clock at least, so that ticks still rise after the record has expired.
    pub fn next_tick(&mut self) {
        self.tick = (self.tick + 1).max(clock::now_ms() * 1000);
    }

    pub fn mark_dropped(&mut self, hash: u32) {
        self.marks[hash as usize % MARKS] = self.tick;
    }

    pub fn may_be_dropped_after(&self, hash: u32, tick: u64) -> bool {
        self.marks[hash as usize % MARKS] > tick
    }

    /// Drops all copies.
    pub fn begin_generation(&mut self) {
        self.generation = getrandom::u64().unwrap_or(self.tick);
        self.emptied_at = self.tick;
        self.marks = [self.tick; MARKS];
        self.position.clear();
    }
}

fn take<T: Pod>(bytes: &mut &[u8]) -> Option<T> {
    bytes.split_off(..size_of::<T>()).map(bytemuck::pod_read_unaligned)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn following() -> Progress {
        let mut progress = Progress::UNKNOWN;
        progress.next_tick();
        progress.begin_generation();
        progress.advance(b"1-0 token", clock::steady_us());
        progress
    }

    #[test]
    fn comes_back_from_its_bytes() {
        let progress = following();
        assert_eq!(Progress::parse(&progress.to_bytes()[..100]), None);
        assert_eq!(Progress::parse(&progress.to_bytes()), Some(progress));
    }

    #[test]
    fn a_drop_marks_its_key_and_a_new_generation_marks_all() {
        let mut progress = following();
        let before = progress.tick;
        let generation = progress.generation;
        progress.next_tick();
        progress.mark_dropped(1);
        assert!(progress.may_be_dropped_after(1, before));
        assert!(!progress.may_be_dropped_after(2, before));
        progress.begin_generation();
        assert!(progress.may_be_dropped_after(2, before));
        assert_ne!(progress.generation, generation);
    }

    #[test]
    fn a_confirmation_never_goes_back_and_none_lies_ahead() {
        let mut progress = following();
        let confirmed = progress.confirmed_us();
        progress.advance(b"2-0 token", 1);
        assert_eq!(progress.confirmed_us(), confirmed);
        progress.advance(b"3-0 token", u64::MAX);
        assert_eq!(progress.confirmed_us(), None);
    }
}
