//! The store's own `protocol.rs` under loom, which tries the orderings that weaker processors than x86 allow.

#[expect(dead_code, reason = "only the orderings are checked here")]
#[path = "../protocol.rs"]
mod protocol;

use loom::sync::atomic as sync;
use loom::sync::{Arc, atomic::Ordering::Relaxed};
use loom::thread;
use protocol::{Bucket, PinList};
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
    pins: PinList<1>,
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
    protocol::before_reading_pins();
    if table.pins.iter().all(|pinned| pinned != 1) {
        table.write(1, SCRAP);
    }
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
        if table.pins.pin(entry, || table.bucket.is_unchanged(seen)) {
            assert_eq!(table.read(entry), [entry; 2]);
            table.pins.clear();
        }
    });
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
