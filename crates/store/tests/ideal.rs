//! The table beside an ideal cache of the same usable size, which has no holes and evicts what was used longest ago.

mod support;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use fastrand::Rng;
use support::{MB, add_image, assert_sound, put, size, spaces, store, value};
use zm_store::{Deadline, Listed, Member, Space, Store, Value, now_ms};

const STEPS: usize = 60_000;
const STEPS_A_REQUEST: usize = 300;
const GENERATION: &str = "generation";
/// The table may overlook an expired entry for so long, after a search that found nothing.
const GRACE_MS: u64 = 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Cache,
    /// Cache that a flush makes dead.
    Flushable,
    State,
}

struct Kept {
    kind: Kind,
    len: usize,
    bytes: usize,
    deadline: Deadline,
    last_use: usize,
}

#[derive(Default)]
struct Ideal {
    capacity: usize,
    bytes: usize,
    entries: HashMap<String, Kept>,
    by_use: BTreeMap<usize, String>,
    by_deadline: BTreeSet<(u64, String)>,
}

impl Ideal {
    fn remove(&mut self, name: &str) -> Option<Kept> {
        let old = self.entries.remove(name)?;
        self.bytes -= old.bytes;
        self.by_use.remove(&old.last_use);
        self.by_deadline.remove(&(old.deadline.unix_ms().unwrap_or(u64::MAX), name.into()));
        Some(old)
    }

    fn put(&mut self, name: &str, new: Kept) {
        self.remove(name);
        while self.bytes + new.bytes > self.capacity {
            let victim = self.by_use.values().next().unwrap().clone();
            self.remove(&victim);
        }
        self.bytes += new.bytes;
        if new.kind != Kind::State {
            self.by_use.insert(new.last_use, name.into());
        }
        self.by_deadline.insert((new.deadline.unix_ms().unwrap_or(u64::MAX), name.into()));
        self.entries.insert(name.into(), new);
    }

    fn expire(&mut self) {
        let now = now_ms();
        while let Some((_, name)) = self.by_deadline.first().filter(|(ms, _)| *ms < now - GRACE_MS).cloned() {
            self.remove(&name);
        }
    }

    /// The length of a live entry's value.
    fn read(&mut self, name: &str, step: usize) -> Option<usize> {
        let found = self.remove(name)?;
        let len = (!found.deadline.has_passed()).then_some(found.len);
        self.put(name, Kept { last_use: step, ..found });
        len
    }
}

/// A flushable entry's name starts with its generation.
fn is_flushed(_: Space, entry: Listed, _: Value, word_of: &dyn Fn(&[u8]) -> Option<u64>) -> bool {
    let generation = str::from_utf8(entry.name).unwrap().split_once(':').map(|(number, _)| number.parse().unwrap());
    generation.is_some() && generation != word_of(GENERATION.as_bytes())
}

struct Trial<'s> {
    store: &'s Store,
    member: Member<'s>,
    ideal: Ideal,
    rng: Rng,
    /// The program deletes old entries to keep the live data within this.
    most_live: usize,
    generation: u64,
    has_pins: bool,
    filler: Vec<u8>,
    score: Score,
}

#[derive(Debug, Default)]
struct Score {
    reads: usize,
    hits: usize,
    ideal_hits: usize,
    lost: usize,
    written: usize,
    large_writes: usize,
    refused_for_pins: usize,
}

impl Trial<'_> {
    fn step(&mut self, step: usize, keys: f64, mix: u64) {
        self.ideal.expire();
        if step.is_multiple_of(STEPS_A_REQUEST) {
            self.member.end_request();
            self.has_pins = false;
        }
        if self.rng.u32(..8000) == 0 {
            self.flush();
        }
        // Zipf's law, with an exponent of 0.8.
        let number = (self.rng.f64() * (keys.powf(0.2) - 1.0) + 1.0).powi(5) as i64;
        let number = number.cast_unsigned();
        let mut nature = Rng::with_seed(number << 16 | mix);
        let (kind, space, name) = match nature.u32(..20) {
            0 => (Kind::State, spaces::STATE, format!("state{}", number % 500)),
            1..8 => (Kind::Flushable, spaces::CACHE, format!("{}:{number}", self.generation)),
            _ => (Kind::Cache, spaces::CACHE, format!("cache{number}")),
        };
        if self.rng.u32(..30) == 0 {
            return self.remove(space, &name);
        }
        let (is_hit, is_ideal_hit) = self.read(space, &name, step);
        let is_change = self.rng.u32(..20) == 0;
        if is_change || !is_hit || !is_ideal_hit {
            let power = match nature.u32(..1000) {
                _ if kind == Kind::State => nature.u32(4..14),
                ..3 => nature.u32(19..23),
                3..30 => nature.u32(13..19),
                _ => nature.u32(4..7 + (mix % 4) as u32 * 2),
            };
            let len = self.rng.usize(1 << (power - 1)..=1 << power);
            let deadline = match nature.u32(..3) {
                0 => Deadline::after_seconds(self.rng.f64() * 0.3 + 0.01),
                _ => Deadline::NEVER,
            };
            let bytes = self.store.entry_bytes(&self.store.key(space, name.as_bytes()), &value(&self.filler[..len]));
            while self.ideal.bytes + bytes > self.most_live {
                let oldest = self.ideal.by_use.values().next().unwrap().clone();
                self.remove(spaces::CACHE, &oldest);
            }
            // Where both must have the same entries, both get every write.
            let is_for_both = is_change || self.most_live != usize::MAX;
            if is_for_both || !is_hit {
                self.write(space, &name, len, deadline);
            }
            if is_for_both || !is_ideal_hit {
                self.ideal.put(&name, Kept { kind, len, bytes, deadline, last_use: step });
            }
        }
    }

    fn remove(&mut self, space: Space, name: &str) {
        support::remove(self.store, space, name);
        self.ideal.remove(name);
    }

    fn flush(&mut self) {
        self.generation += 1;
        let key = self.store.key(spaces::CACHE, GENERATION.as_bytes()).guarded(true);
        self.store.set(&key, value(&self.generation.to_ne_bytes()), Deadline::NEVER).unwrap();
        self.store.note_flush();
        let flushed = self.ideal.entries.iter().filter(|(_, kept)| kept.kind == Kind::Flushable);
        for name in flushed.map(|(name, _)| name.clone()).collect::<Vec<_>>() {
            self.ideal.remove(&name);
        }
    }

    fn read(&mut self, space: Space, name: &str, step: usize) -> (bool, bool) {
        let key = self.store.key(space, name.as_bytes());
        let found = self.store.find(&key);
        let ideal = self.ideal.read(name, step);
        self.member.note_read(space, key.hash(), found.is_some());
        if let Some(found) = found {
            self.has_pins |= self.member.pin(&found.image().unwrap_or(found)).is_some();
            if self.rng.u32(..4) == 0 && found.shape() == zm_store::Shape::Bytes {
                add_image(self.store, space, name);
            }
        }
        self.score.reads += 1;
        self.score.hits += usize::from(found.is_some());
        self.score.ideal_hits += usize::from(ideal.is_some());
        self.score.lost += usize::from(found.is_none() && ideal.is_some());
        (found.is_some(), ideal.is_some())
    }

    fn write(&mut self, space: Space, name: &str, len: usize, deadline: Deadline) {
        let write = || self.store.set(&self.store.key(space, name.as_bytes()), value(&self.filler[..len]), deadline);
        self.score.written += len;
        self.score.large_writes += usize::from(len >= MB / 4);
        if write().is_err() {
            assert!(self.has_pins && len >= MB / 4, "{len} bytes were refused");
            self.score.refused_for_pins += 1;
            self.member.end_request();
            self.has_pins = false;
            write().unwrap();
        }
    }
}

fn run(seed: u64, keys: f64, live_percent: Option<usize>) -> (Score, u64) {
    let mut store = store(24 * MB);
    store.set_flush_test(is_flushed);
    put(&store, spaces::CACHE, GENERATION, &0_u64.to_ne_bytes()).unwrap();
    let mut trial = Trial {
        store: &store,
        member: Member::join(&store),
        ideal: Ideal { capacity: store.room_for_state() as usize, ..Ideal::default() },
        rng: Rng::with_seed(seed),
        most_live: live_percent.map_or(usize::MAX, |percent| store.size() * percent / 100),
        generation: 0,
        has_pins: false,
        filler: vec![1; 4 * MB],
        score: Score::default(),
    };
    trial.flush();
    (0..STEPS).for_each(|step| trial.step(step, keys, seed));
    assert_sound(&store);
    assert!(trial.score.written > 2 * store.size(), "the table never had to make room: {:?}", trial.score);
    (trial.score, store.stats().evictions)
}

#[test]
fn below_seven_tenths_nothing_is_lost_and_only_pins_refuse() {
    let (mut refused, mut large) = (0, 0);
    for seed in 0..size(8, 200) as u64 {
        let (score, evictions) = run(seed, 30_000.0, Some(70));
        assert_eq!((score.lost, evictions), (0, 0), "seed {seed}: {score:?}");
        (refused, large) = (refused + score.refused_for_pins, large + score.large_writes);
    }
    println!("pins refused {refused} of {large} large writes");
    assert!(refused * 10 <= large, "{refused} of {large}");
}

#[test]
fn a_full_table_hits_about_as_often_as_the_ideal_one() {
    for seed in 0..size(8, 200) as u64 {
        let (score, evictions) = run(seed, 30_000.0, None);
        println!("seed {seed}: {score:?}");
        assert!(evictions > 0 && (score.hits + score.reads * 3 / 100) >= score.ideal_hits, "seed {seed}: {score:?}");
    }
}
