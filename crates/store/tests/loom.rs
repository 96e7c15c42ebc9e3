//! The store's own `protocol` module under loom, which tries the orderings that weaker processors than x86 allow.

#[expect(dead_code, unused_imports, reason = "only the orderings are checked here")]
#[path = "../src/protocol/mod.rs"]
mod protocol;

use loom::sync::atomic as sync;
use loom::sync::{Arc, atomic::Ordering::Relaxed};
use loom::thread;
use protocol::{Bucket, Emptying, Freeze, Lending, PinList, PoolOwner, Swept, Tenancy};
use sync::AtomicU32;

const SCRAP: u32 = 99;

#[derive(Default)]
struct Entry {
    next: AtomicU32,
    /// Equal in a whole entry.
    halves: [AtomicU32; 2],
}

/// Entry 1 is the one that gets replaced by entry 2. Entry 3 may come before it in the chain.
#[derive(Default)]
struct Table {
    bucket: Bucket,
    entries: [Entry; 4],
    lending: Lending,
    /// One for each of two slots.
    pins: [PinList<1>; 2],
    pooled: PinList<1>,
    pool_owner: PoolOwner,
    first_slot: Tenancy,
    in_mid_chain: bool,
}

impl Table {
    fn new(in_mid_chain: bool) -> Arc<Self> {
        let table = Self { in_mid_chain, ..Self::default() };
        table.write(1, 1);
        table.entries[3].next.store(1, Relaxed);
        table.bucket.link(None, if in_mid_chain { 3 } else { 1 }, || {});
        Arc::new(table)
    }

    fn write(&self, entry: usize, value: u32) {
        self.entries[entry].halves.iter().for_each(|half| half.store(value, Relaxed));
    }

    fn read(&self, entry: u32) -> [u32; 2] {
        self.entries[entry as usize].halves.each_ref().map(|half| half.load(Relaxed))
    }

    fn replace(&self) {
        self.write(2, 2);
        self.bucket.link(self.in_mid_chain.then(|| &self.entries[3].next), 2, || {});
    }

    /// As the store does it: a pin that may have been missed counts.
    fn reclaim(&self) {
        let scan = self.lending.begin_scan();
        // The child's list first, which is the order in which a pin can be missed in both.
        let own = self.pins[..self.lending.slots_used()].iter().rev();
        let mut lists = own.chain(self.pool_owner.slot().map(|_| &self.pooled));
        if lists.all(|list| list.iter().all(|pinned| pinned != 1)) && self.lending.is_complete(scan) {
            self.write(1, SCRAP);
        }
    }

    fn pin_first(&self) {
        self.lending.note_slot(0);
        self.lending.start();
        assert!(self.pins[0].pin(1, || true));
    }

    fn end_first_request(&self) {
        if self.first_slot.end_request() {
            self.pins[0].clear();
        }
    }

    fn find(&self) -> (protocol::Seen, u32) {
        let seen = self.bucket.begin_read();
        (seen, if self.in_mid_chain { protocol::follow(&self.entries[3].next) } else { seen.first() })
    }
}

fn race(writer: fn(&Table), reader: fn(&Table)) {
    for in_mid_chain in [false, true] {
        loom::model(move || {
            let table = Table::new(in_mid_chain);
            let shared = table.clone();
            let writing = thread::spawn(move || writer(&shared));
            reader(&table);
            writing.join().unwrap();
        });
    }
}

fn replace_and_reuse(table: &Table) {
    table.replace();
    table.write(1, SCRAP);
}

fn replace_and_reclaim(table: &Table) {
    table.replace();
    if table.lending.has_started() { table.reclaim() } else { table.write(1, SCRAP) }
}

#[test]
fn a_validated_read_is_whole() {
    race(replace_and_reuse, |table| {
        let (seen, entry) = table.find();
        let value = table.read(entry);
        assert!(!table.bucket.is_unchanged(seen) || value == [entry; 2]);
    });
}

#[test]
fn a_pinned_entry_is_not_reused_until_it_is_released() {
    race(replace_and_reclaim, |table| {
        let (seen, entry) = table.find();
        table.lending.note_slot(0);
        table.lending.start();
        if table.pins[0].pin(entry, || table.bucket.is_unchanged(seen)) {
            assert_eq!(table.read(entry), [entry; 2]);
            table.end_first_request();
        }
    });
}

#[test]
fn a_pin_in_a_list_from_the_pool_counts_too() {
    race(replace_and_reclaim, |table| {
        let (seen, entry) = table.find();
        assert!(table.pool_owner.take(0));
        table.lending.start();
        if table.pooled.pin(entry, || table.bucket.is_unchanged(seen)) {
            assert_eq!(table.read(entry), [entry; 2]);
            table.pooled.clear();
            table.pool_owner.give_back();
        }
    });
}

/// The parent has pinned an entry that has been replaced. Its request ends while its child takes over and a writer reclaims.
fn hand_over(take_over: fn(&Table), is_checked: bool) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(3);
    model.check(move || {
        let table = Table::new(false);
        table.pin_first();
        table.replace();
        let others = [Table::end_first_request, Table::reclaim].map(|work| {
            let table = table.clone();
            thread::spawn(move || work(&table))
        });
        take_over(&table);
        let is_trusted = !is_checked || table.lending.hand_over(&table.first_slot, 0, || true);
        for other in others {
            other.join().unwrap();
        }
        assert!(!is_trusted || table.read(1) == [1; 2], "reused");
    });
}

fn copy_pin(table: &Table) {
    table.lending.note_slot(1);
    table.pins[1].pin(1, || true);
}

#[test]
fn a_child_that_copies_its_parents_pin_keeps_the_entry_or_is_told() {
    hand_over(copy_pin, true);
}

#[test]
fn a_child_that_freezes_its_parents_pin_keeps_the_entry_or_is_told() {
    hand_over(|table| table.first_slot.freeze(Freeze::ForGood), true);
}

/// Shows that the model can fail.
#[test]
#[should_panic(expected = "reused")]
fn a_child_that_does_not_hand_over_can_lose_the_entry() {
    hand_over(copy_pin, false);
}

/// Shows that the model can fail.
#[test]
#[should_panic(expected = "torn")]
fn a_read_that_is_not_validated_can_be_torn() {
    race(replace_and_reuse, |table| {
        let entry = table.find().1;
        assert!(table.read(entry) == [entry; 2], "torn");
    });
}

#[test]
fn a_reader_that_knows_of_an_emptying_never_finds_a_void_entry() {
    loom::model(|| {
        let shared = Arc::new((Emptying::default(), Swept::default(), Bucket::default()));
        shared.2.link(None, 1, || {});
        shared.0.begin();
        let sweeper = thread::spawn({
            let shared = shared.clone();
            move || {
                let (emptying, swept, bucket) = &*shared;
                let round = emptying.open_round().unwrap();
                bucket.link(None, 0, || {});
                swept.set(round);
                emptying.close(round);
            }
        });
        let (emptying, swept, bucket) = &*shared;
        let is_void = emptying.open_round().is_some_and(|round| !swept.covers(round));
        assert!(is_void || bucket.begin_read().first() == 0);
        sweeper.join().unwrap();
    });
}

/// The block that holds the image of either version. A version's stamp is its entry's number.
const IMAGE: u32 = 3;

/// A chain of one entry, and perhaps an image after it.
struct ImageChain {
    table: Arc<Table>,
    stripe: loom::sync::Mutex<()>,
    /// The image's key.
    stamp: AtomicU32,
}

impl ImageChain {
    fn link_after(&self, entry: u32) -> &AtomicU32 {
        &self.table.entries[entry as usize].next
    }

    fn add_image(&self, stamp: u32) {
        let _locked = self.stripe.lock().unwrap();
        if self.table.bucket.begin_read().first() == stamp {
            self.stamp.store(stamp, Relaxed);
            self.table.write(IMAGE as usize, stamp);
            self.table.bucket.link(Some(self.link_after(stamp)), IMAGE, || {});
        }
    }

    fn replace(&self) {
        let _locked = self.stripe.lock().unwrap();
        let next = self.link_after(1).load(Relaxed);
        self.link_after(2).store(next, Relaxed);
        self.table.replace();
        if next == IMAGE {
            self.table.bucket.link(Some(self.link_after(2)), 0, || {});
        }
    }

    fn find_image(&self, is_wanted: impl Fn(u32) -> bool) -> Option<[u32; 2]> {
        let seen = self.table.bucket.begin_read();
        if protocol::follow(self.link_after(seen.first())) != IMAGE || !is_wanted(self.stamp.load(Relaxed)) {
            return None;
        }
        let image = self.table.read(IMAGE);
        self.table.bucket.is_unchanged(seen).then_some(image)
    }
}

/// One reader adds the old version's image while a writer replaces that, adds the new one's, and another reader reads.
fn race_for_image(is_its_image: fn(u32, u32) -> bool) {
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(2);
    model.check(move || {
        let chain = Arc::new(ImageChain {
            table: Table::new(false),
            stripe: loom::sync::Mutex::new(()),
            stamp: AtomicU32::new(0),
        });
        let shared = chain.clone();
        let adding = thread::spawn(move || shared.add_image(1));
        let shared = chain.clone();
        let reading = thread::spawn(move || {
            let version = shared.table.find().1;
            thread::yield_now();
            (version, shared.find_image(|stamp| is_its_image(stamp, version)))
        });
        thread::yield_now();
        chain.replace();
        chain.add_image(2);
        adding.join().unwrap();
        let (version, image) = reading.join().unwrap();
        assert!(image.is_none_or(|image| image == [version; 2]), "another version's");
        assert_eq!(chain.find_image(|_| true), Some([2; 2]));
    });
}

#[test]
fn an_image_is_that_of_the_version_that_was_found() {
    race_for_image(|stamp, version| stamp == version);
}

/// Shows that the model can fail.
#[test]
#[should_panic(expected = "another version's")]
fn an_image_that_is_found_by_its_place_alone_can_be_stale() {
    race_for_image(|_, _| true);
}
