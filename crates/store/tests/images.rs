//! What images cost: no wait, no entry of a table that holds what is written, and a bounded share of one that evicts.

mod support;

use fastrand::Rng;
use support::{
    Child, End, MB, add_image, assert_sound, assert_space_returns, expire, fill, get, image_bytes, put, spaces, store,
};
use zm_store::{Body, Deadline, Space, Store, Value, crash};

/// In the shape that can have an image, whatever the length.
fn put_bytes(store: &Store, space: Space, name: &str, len: usize, deadline: Deadline) {
    let value = Value { tag: 1, body: Body::Bytes(&vec![1; len]) };
    assert_eq!(store.set(&store.key(space, name.as_bytes()), value, deadline), Ok(()), "{name}, of {len} bytes");
}

fn heap_bytes(store: &Store) -> u64 {
    store.stats().heap_bytes
}

/// How often this thread has gone to sleep. Waiting for a stopped process's lock does so 500 times.
fn sleeps() -> i64 {
    // SAFETY: zeros are a valid record, which the call fills.
    unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_THREAD, &raw mut usage);
        usage.ru_nvcsw
    }
}

#[test]
fn a_reader_waits_for_no_lock_of_a_stopped_writer() {
    let mut refusals = 0;
    for step in 1.. {
        let store = store(MB);
        put_bytes(&store, spaces::COUNTED, "key", 200, Deadline::NEVER);
        (0..300).for_each(|index| put(&store, spaces::CACHE, &index.to_string(), &[4; 4000]).unwrap());
        // The first write needs the janitor and the heap, and the second the reader's stripe.
        let mut writer = Child::spawn(|| {
            crash::signal_at(step, libc::SIGSTOP);
            put(&store, spaces::CACHE, "new", &[5; 7000]).unwrap();
            put_bytes(&store, spaces::COUNTED, "key", 200, Deadline::NEVER);
        });
        match writer.wait() {
            End::Stopped => {}
            end => return assert!(end == End::Done && refusals > 10, "step {step}: {end:?}, {refusals} refusals"),
        }
        let before = sleeps();
        refusals += usize::from(!add_image(&store, spaces::COUNTED, "key"));
        assert!(sleeps() - before < 100, "step {step}");
        writer.signal(libc::SIGCONT);
        assert_eq!(writer.wait(), End::Done, "step {step}");
        assert_space_returns(&store);
    }
}

/// Fills `percent` of the heap, while readers give images to whatever they can.
fn fill_beside_images(space: Space, deadline: Deadline, percent: u64, max_len: usize) {
    let store = store(8 * MB);
    let mut rng = Rng::with_seed(1);
    let mut count = 0;
    let mut most_images = 0;
    while store.space_stats(space).bytes < heap_bytes(&store) * percent / 100 {
        let len = if count % 50 == 0 { rng.usize(20..max_len) } else { rng.usize(20..2000) };
        put_bytes(&store, space, &count.to_string(), len, deadline);
        count += 1;
        for _ in 0..2 {
            add_image(&store, space, &rng.usize(..count).to_string());
        }
        most_images = most_images.max(image_bytes(&store));
    }
    let lost = (0..count).filter(|index| get(&store, space, &index.to_string()).is_none()).count();
    assert_eq!((lost, store.stats().evictions, store.stats().expunges), (0, 0, 0), "lost, evicted, expunges");
    assert!(most_images > heap_bytes(&store) / 2);
    assert_space_returns(&store);
}

#[test]
fn images_cost_no_cache_entry() {
    fill_beside_images(spaces::CACHE, Deadline::NEVER, 90, 2000);
}

#[test]
fn images_cost_no_cache_entry_among_large_writes() {
    fill_beside_images(spaces::CACHE, Deadline::NEVER, 85, 200_000);
}

#[test]
fn images_cause_no_expunge() {
    fill_beside_images(spaces::TOGETHER, Deadline::NEVER, 85, 200_000);
}

#[test]
fn images_cause_no_refusal_of_state() {
    fill_beside_images(spaces::STATE, Deadline::NEVER, 94, 200_000);
}

#[test]
fn a_table_that_evicts_gives_images_some_room_but_at_most_an_eighth() {
    let store = store(4 * MB);
    let mut most = 0;
    for index in 0..30_000 {
        put_bytes(&store, spaces::CACHE, &index.to_string(), 500, Deadline::NEVER);
        add_image(&store, spaces::CACHE, &index.to_string());
        if index > 15_000 {
            most = most.max(image_bytes(&store));
        }
    }
    let heap = heap_bytes(&store);
    // A reader may also take the holes that the last writer has left.
    assert!((heap / 16..heap / 8 + heap / 100).contains(&most), "{most} of {heap}");
    assert_sound(&store);
}

#[test]
fn a_table_full_of_expired_entries_has_room_for_images() {
    let store = store(4 * MB);
    (0..100).for_each(|index| put_bytes(&store, spaces::STATE, &index.to_string(), 1000, Deadline::NEVER));
    let count = fill(&store, spaces::COUNTED, "brief", &[1; 1000]);
    assert!(!add_image(&store, spaces::STATE, "0"));
    expire(&store, spaces::COUNTED, "brief", count);
    // A reader does little at a time, and asks again.
    let imaged = (0..100).filter(|index| (0..100).any(|_| add_image(&store, spaces::STATE, &index.to_string())));
    assert_eq!(imaged.count(), 100);
    assert_sound(&store);
}

#[test]
fn readers_that_give_way_to_writers_count_as_no_recovery() {
    let store = store(2 * MB);
    let work = |seed| {
        let mut rng = Rng::with_seed(seed);
        for _ in 0..30_000 {
            let name = rng.usize(..5000).to_string();
            put_bytes(&store, spaces::CACHE, &name, rng.usize(20..2000), Deadline::NEVER);
            add_image(&store, spaces::CACHE, &name);
        }
    };
    let mut children = [1, 2, 3].map(|seed| Child::spawn(|| work(seed)));
    assert!(children.iter_mut().all(|child| child.wait() == End::Done));
    assert_sound(&store);
    assert_eq!(store.stats().recoveries, 0);
    assert_space_returns(&store);
}

#[test]
fn the_allowance_ends_once_the_table_has_room_again() {
    let store = store(8 * MB);
    (0..20_000).for_each(|index| put_bytes(&store, spaces::CACHE, &index.to_string(), 1000, Deadline::NEVER));
    store.remove_all(spaces::CACHE, |_, _| true).unwrap();
    let evictions = store.stats().evictions;
    let mut count = 0;
    while store.space_stats(spaces::CACHE).bytes < heap_bytes(&store) * 92 / 100 {
        put_bytes(&store, spaces::CACHE, &count.to_string(), 1000, Deadline::NEVER);
        add_image(&store, spaces::CACHE, &count.to_string());
        count += 1;
    }
    assert!(evictions > 0);
    assert_eq!(store.stats().evictions, evictions);
}

#[test]
fn new_images_push_out_cold_entries_and_not_each_other() {
    let store = store(8 * MB);
    let mut rng = Rng::with_seed(1);
    let mut write_new = |count: usize| {
        for _ in 0..count {
            put_bytes(&store, spaces::CACHE, &rng.u64(..).to_string(), rng.usize(250..300), Deadline::NEVER);
        }
    };
    let hot: Vec<_> = (0..100).map(|index| index.to_string()).collect();
    for name in &hot {
        put_bytes(&store, spaces::STATE, name, 500, Deadline::NEVER);
    }
    write_new(60_000);
    let mut made = 0;
    for round in 0..3000 {
        put_bytes(&store, spaces::STATE, "changing", 500, Deadline::NEVER);
        write_new(20);
        add_image(&store, spaces::STATE, "changing");
        let name = &hot[round % hot.len()];
        let had_none = store.find(&store.key(spaces::STATE, name.as_bytes())).unwrap().image().is_none();
        made += usize::from(had_none && add_image(&store, spaces::STATE, name));
    }
    // Eviction takes a few, since nobody borrows them here.
    assert!((100..500).contains(&made), "{made} images were made for 100 entries");
    assert_sound(&store);
}
