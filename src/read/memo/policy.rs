//! Which copies are worth remembering, and at whose expense.
//!
//! Remembering costs as much as several copies, so a version has to be copied that often first, which at worst doubles
//! the work (Karlin et al., 1988). And as in TinyLFU (Einziger et al., 2017), it pushes out only what is used less than
//! itself: what was not read once in twice the time in which it was read so often. So data that outgrows the memo leaves
//! what is there alone, and a change in what is hot is followed at once.

use zm_store::{Version, prefetch};

/// Candidates are kept in sets of this many, of which the one that was copied longest ago gives way.
const WAYS: usize = 4;
const SETS: usize = 3072;
/// Making and releasing a seal costs about so many copies of the array, and its system calls as much as copying so many bytes.
const SEALING_COPIES: usize = 8;
const SEALING_BYTES: usize = 32 << 10;
const MAX_COPIES: usize = 12;
/// A string needs no seal.
const STRING_COPIES: u8 = 2;
/// An array that replaces one which did not last long enough will probably not either, and needs so many times the copies.
const REWRITTEN_FACTOR: u8 = 2;
const IDLE_FACTOR: u32 = 2;

/// A count of reads, which wraps.
#[derive(Clone, Copy)]
pub struct Moment(u32);

pub struct Policy {
    now: Moment,
    /// Empty until the first copy, and each set with its latest first.
    sets: Vec<[Candidate; WAYS]>,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// A part of its key's hash, and of its version's.
    key: u16,
    version: u8,
    /// Zero for no candidate.
    copies_left: u8,
    since: Moment,
}

/// A version's right to be remembered.
#[derive(Clone, Copy)]
pub struct Claim {
    now: Moment,
    /// The reads in which it was earned.
    span: u32,
}

impl Moment {
    fn since(self, earlier: Self) -> u32 {
        self.0.wrapping_sub(earlier.0)
    }
}

impl Policy {
    pub const fn new() -> Self {
        Self { now: Moment(0), sets: Vec::new() }
    }

    /// Counts a read, whether or not it is of something that is remembered.
    #[inline(always)]
    pub fn tick(&mut self) -> Moment {
        self.now.0 = self.now.0.wrapping_add(1);
        self.now
    }

    pub fn now(&self) -> Moment {
        self.now
    }

    pub fn forget_candidates(&mut self) {
        self.sets.clear();
    }

    #[inline(always)]
    pub fn prefetch(&self, hash: u32) {
        prefetch::to_read(self.sets.as_ptr().wrapping_add(hash as usize % SETS));
    }

    /// Notes that the version is being copied, as an array of so many bytes.
    #[inline]
    pub fn note_array(&mut self, version: Version, bytes: usize) -> Option<Claim> {
        let copies = (SEALING_COPIES + SEALING_BYTES / bytes.max(1)).min(MAX_COPIES) as u8;
        self.note_copy(version, copies, copies * REWRITTEN_FACTOR)
    }

    #[inline]
    pub fn note_string(&mut self, version: Version) -> Option<Claim> {
        self.note_copy(version, STRING_COPIES, STRING_COPIES)
    }

    #[inline]
    fn note_copy(&mut self, version: Version, copies: u8, copies_if_rewritten: u8) -> Option<Claim> {
        let key = (version.hash >> 16) as u16;
        let newcomer = Candidate { key, version: (version.mixed() >> 56) as u8, copies_left: copies, since: self.now };
        if self.sets.is_empty() {
            self.sets.resize(SETS, [Candidate { copies_left: 0, ..newcomer }; WAYS]);
        }
        let set = &mut self.sets[version.hash as usize % SETS];
        let way = set.iter().position(|candidate| candidate.key == key && candidate.copies_left != 0);
        let mut candidate = match way.map(|way| set[way]) {
            Some(earlier) if earlier.version == newcomer.version => earlier,
            Some(_) => Candidate { copies_left: copies_if_rewritten, ..newcomer },
            None => newcomer,
        };
        candidate.copies_left -= 1;
        let way = way.or_else(|| set.iter().position(|candidate| candidate.copies_left == 0)).unwrap_or(WAYS - 1);
        if candidate.copies_left == 0 {
            set[way].copies_left = 0;
            return Some(Claim { now: self.now, span: self.now.since(candidate.since) });
        }
        for later in (0..way).rev() {
            set[later + 1] = set[later];
        }
        set[0] = candidate;
        None
    }
}

impl Claim {
    /// Whether it may push out what was last read then.
    pub fn beats(self, last_read: Moment) -> bool {
        self.now.since(last_read) / IDLE_FACTOR > self.span
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SMALL: usize = 4096;
    const LARGE: usize = 1 << 20;

    fn hash_of(key: u64) -> u64 {
        (key + 1)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(32)
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
            .rotate_left(29)
    }

    fn version_of(key: u64, stamp: u64) -> Version {
        Version { hash: hash_of(key) as u32, stamp }
    }

    fn read(policy: &mut Policy, key: u64, bytes: usize) -> Option<Claim> {
        policy.tick();
        policy.note_array(version_of(key, 0), bytes)
    }

    fn reads_until_claim(bytes: usize) -> Option<usize> {
        let mut policy = Policy::new();
        (1..100).find(|_| read(&mut policy, 7, bytes).is_some())
    }

    /// The hits and the admissions of a memo of `room` arrays.
    fn simulate(room: usize, keys: impl Iterator<Item = u64>) -> (usize, usize) {
        let mut policy = Policy::new();
        let mut kept: Vec<(u64, Moment)> = Vec::new();
        let mut hits = 0;
        let mut admissions = 0;
        for (step, key) in keys.enumerate() {
            let now = policy.tick();
            if let Some(entry) = kept.iter_mut().find(|entry| entry.0 == key) {
                entry.1 = now;
                hits += 1;
            } else if let Some(claim) = policy.note_array(version_of(key, 0), LARGE) {
                if kept.len() == room && claim.beats(kept[step % room].1) {
                    kept.swap_remove(step % room);
                }
                if kept.len() < room {
                    kept.push((key, now));
                    admissions += 1;
                }
            }
        }
        (hits, admissions)
    }

    #[test]
    fn a_small_array_has_to_be_copied_more_often_than_a_large_one() {
        assert_eq!(reads_until_claim(SMALL), Some(12));
        assert_eq!(reads_until_claim(LARGE), Some(8));
    }

    #[test]
    fn versions_that_are_read_twice_earn_nothing() {
        let mut policy = Policy::new();
        let claims = (0..100_000).filter_map(|step| read(&mut policy, step / 2, SMALL));
        assert_eq!(claims.count(), 0);
    }

    #[test]
    fn the_successor_of_a_version_that_earned_nothing_needs_twice_the_copies() {
        let mut policy = Policy::new();
        let mut copies_for =
            |stamp, most| (1..=most).find(|_| policy.note_array(version_of(7, stamp), LARGE).is_some());
        assert_eq!(copies_for(1, 3), None);
        assert_eq!(copies_for(2, 100), Some(16));
        assert_eq!(copies_for(3, 100), Some(8));
    }

    #[test]
    fn a_claim_has_to_be_earned_anew() {
        let mut policy = Policy::new();
        let claims: Vec<_> = (1..=24).filter(|_| read(&mut policy, 7, LARGE).is_some()).collect();
        assert_eq!(claims, [8, 16, 24]);
    }

    #[test]
    fn a_claim_beats_only_what_has_been_idle_for_longer() {
        let mut policy = Policy::new();
        let long_ago = policy.tick();
        let lately = (0..100).map(|_| policy.tick()).last().unwrap();
        let claim = (0..8).find_map(|_| read(&mut policy, 7, LARGE)).unwrap();
        assert!(claim.beats(long_ago));
        assert!(!claim.beats(lately));
    }

    #[test]
    fn a_round_of_more_keys_than_fit_leaves_the_first_in_place() {
        let (hits, admissions) = simulate(100, (0..100_000).map(|step| step % 1000));
        assert_eq!(admissions, 100);
        assert!(hits > 9000, "{hits}");
    }

    #[test]
    fn random_reads_of_more_keys_than_fit_seldom_replace_any() {
        let (_, admissions) = simulate(100, (0..100_000).map(|step| (hash_of(step) >> 20) % 1000));
        assert!(admissions < 1000, "{admissions}");
    }

    #[test]
    fn a_new_hot_set_takes_the_place_of_the_old() {
        let old = (0..10_000).map(|step| step % 100);
        let new = (0..40_000).map(|step| 100 + (hash_of(step) >> 20) % 100);
        let (hits, _) = simulate(100, old.chain(new));
        assert!(hits > 42_000, "{hits}");
    }
}
