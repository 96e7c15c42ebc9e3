//! Held and guarded entries, emptying a space, and what counts as available.

mod support;

use support::{Child, End, MB, assert_sound, assert_space_returns, fill, get, put, put_until, spaces, store, value};
use zm_store::{Deadline, Member, Space, Store, WriteError};

fn put_guarded(store: &Store, space: Space, name: &str, bytes: &[u8]) {
    store.set(&store.key(space, name.as_bytes()).guarded(true), value(bytes), Deadline::DISTANT).unwrap();
}

fn put_many(store: &Store, space: Space, prefix: &str, count: usize, len: usize, deadline: Deadline) {
    for index in 0..count {
        put_until(store, space, &format!("{prefix}{index}"), &vec![1; len], deadline).unwrap();
    }
}

fn survivors(store: &Store, space: Space, prefix: &str, count: usize) -> usize {
    (0..count).filter(|index| get(store, space, &format!("{prefix}{index}")).is_some()).count()
}

fn use_all(store: &Store, space: Space) {
    let member = Member::join(store);
    store.list(space, |entry| member.note_use(&store.key(space, entry.name)));
}

/// Small and large entries that are each read, so that the clock turns and windows are cleared.
fn churn(store: &Store, space: Space) {
    let member = Member::join(store);
    for index in 0..20_000 {
        let name = format!("churn{index}");
        let len = if index % 200 == 0 { 200_000 } else { 100 + index % 2000 };
        put_until(store, space, &name, &vec![2; len], Deadline::DISTANT).unwrap();
        member.note_use(&store.key(space, name.as_bytes()));
    }
}

fn percent_available(store: &Store) -> u64 {
    store.available_bytes() * 100 / store.stats().heap_bytes
}

#[test]
fn held_entries_outlast_any_amount_of_other_cache() {
    for space in [spaces::TOGETHER, spaces::CACHE] {
        let store = store(4 * MB);
        put_many(&store, spaces::TOGETHER, "held", 2000, 1000, Deadline::NEVER);
        churn(&store, space);
        assert_eq!(survivors(&store, spaces::TOGETHER, "held", 2000), 2000);
        assert_eq!(store.stats().expunges, 0);
        assert_space_returns(&store);
    }
}

#[test]
fn held_entries_go_all_together_and_take_only_their_space_with_them() {
    let store = store(4 * MB);
    put(&store, spaces::COUNTED, "state", b"kept").unwrap();
    put_guarded(&store, spaces::CACHE, "lock", b"kept");
    put_guarded(&store, spaces::TOGETHER, "lock", b"gone");
    let mut since_expunge = 0;
    for index in 0..20_000 {
        let before = store.epoch_stats().expunges;
        put(&store, spaces::TOGETHER, &index.to_string(), &[1; 1000]).unwrap();
        since_expunge = if store.epoch_stats().expunges == before { since_expunge + 1 } else { 1 };
        assert_eq!(
            store.space_stats(spaces::TOGETHER).entries,
            since_expunge + u64::from(store.epoch_stats().expunges == 0)
        );
    }
    assert_eq!(store.stats().expunges, 5);
    assert!(get(&store, spaces::COUNTED, "state").is_some() && get(&store, spaces::CACHE, "lock").is_some());
    assert!(!store.is_emptying());
    assert_space_returns(&store);
}

#[test]
fn held_entries_do_not_starve_other_cache() {
    let store = store(4 * MB);
    put_many(&store, spaces::TOGETHER, "held", 3200, 1000, Deadline::NEVER);
    assert_eq!(store.stats().expunges, 0);
    put_many(&store, spaces::CACHE, "page", 2000, 1000, Deadline::NEVER);
    assert_eq!(store.stats().expunges, 1);
    assert_eq!(survivors(&store, spaces::CACHE, "page", 2000), 2000);
}

#[test]
fn held_entries_give_way_to_state_and_to_large_values() {
    for space in [spaces::STATE, spaces::TOGETHER] {
        let store = store(4 * MB);
        put_many(&store, spaces::TOGETHER, "held", 2000, 1000, Deadline::NEVER);
        put(&store, space, "large", &vec![1; 2 * MB]).unwrap();
        assert_eq!(survivors(&store, spaces::TOGETHER, "held", 2000), 0);
        assert_sound(&store);
    }
}

#[test]
fn a_write_that_cannot_succeed_expunges_nothing() {
    let store = store(4 * MB);
    put(&store, spaces::STATE, "state", &vec![1; 2 * MB]).unwrap();
    put(&store, spaces::TOGETHER, "held", b"kept").unwrap();
    assert_eq!(put(&store, spaces::TOGETHER, "large", &vec![1; 2 * MB]), Err(WriteError::Full));
    assert!(get(&store, spaces::TOGETHER, "held").is_some());
}

#[test]
fn guarded_entries_outlast_other_cache() {
    for space in [spaces::TOGETHER, spaces::CACHE] {
        let store = store(4 * MB);
        (0..500).for_each(|index| put_guarded(&store, space, &format!("lock{index}"), &[1; 40]));
        churn(&store, space);
        assert_eq!(survivors(&store, space, "lock", 500), 500);
        assert_space_returns(&store);
    }
}

#[test]
fn a_flood_of_guarded_entries_is_evicted_and_spares_what_is_in_use() {
    let store = store(4 * MB);
    let member = Member::join(&store);
    put_many(&store, spaces::CACHE, "hot", 100, 1000, Deadline::NEVER);
    for index in 0..30_000 {
        put_guarded(&store, spaces::CACHE, &index.to_string(), &[1; 1000]);
        member.note_use(&store.key(spaces::CACHE, format!("hot{}", index % 100).as_bytes()));
    }
    let hot = survivors(&store, spaces::CACHE, "hot", 100);
    assert!(hot >= 80, "{hot} of 100 are left");
    assert_sound(&store);
}

#[test]
fn guarded_entries_give_way_before_a_write_is_refused() {
    let store = store(4 * MB);
    (0..500).for_each(|index| put_guarded(&store, spaces::CACHE, &index.to_string(), &[1; 1000]));
    put(&store, spaces::STATE, "large", &vec![1; 3 * MB + MB / 4]).unwrap();
    assert_sound(&store);
}

#[test]
fn no_reader_sees_a_part_of_a_clearing() {
    const KEYS: usize = 300;
    let store = store(8 * MB);
    let mut writer = Child::spawn(|| {
        for round in 1..=300_u64 {
            (0..KEYS).for_each(|key| put(&store, spaces::TOGETHER, &key.to_string(), &round.to_ne_bytes()).unwrap());
            put(&store, spaces::COUNTED, "filled", &round.to_ne_bytes()).unwrap();
            store.clear_together();
        }
        put(&store, spaces::COUNTED, "done", b"").unwrap();
    });
    let patience = Deadline::after_seconds(120.0);
    while get(&store, spaces::COUNTED, "done").is_none() && !patience.has_passed() {
        let Some(round) = get(&store, spaces::COUNTED, "filled") else { continue };
        let is_there = |key: usize| get(&store, spaces::TOGETHER, &key.to_string()).as_ref() == Some(&round);
        assert!(!(0..KEYS).skip_while(|&key| is_there(key)).any(is_there));
    }
    assert_eq!(writer.wait(), End::Done);
    assert_space_returns(&store);
}

#[test]
fn a_lent_value_outlasts_a_clearing() {
    let store = store(MB);
    put(&store, spaces::TOGETHER, "key", &[1; 1000]).unwrap();
    let mut member = Member::join(&store);
    let lent = member.pin(&store.find(&store.key(spaces::TOGETHER, b"key")).unwrap()).unwrap();
    store.clear_together();
    put_many(&store, spaces::TOGETHER, "other", 3000, 999, Deadline::NEVER);
    // SAFETY: the bytes are pinned until `end_request`.
    assert_eq!(unsafe { &*lent }, [1; 1000]);
}

#[test]
fn unused_cache_is_available_and_cache_in_use_is_not() {
    // The larger table is judged by a sample.
    for megabytes in [2, 16] {
        let store = store(megabytes * MB);
        fill(&store, spaces::CACHE, "", &[1; 100]);
        assert!(percent_available(&store) >= 95);
        use_all(&store, spaces::CACHE);
        assert!(percent_available(&store) <= 5);
    }
}

#[test]
fn a_read_through_cache_with_skewed_reads_has_a_quarter_available() {
    for is_guarded in [false, true] {
        let store = store(4 * MB);
        let member = Member::join(&store);
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300_000 {
            // Zipf's law with an exponent of 0.9, over 10,000 keys.
            let name = format!("{:.0}", (rng.f64() * 1.512 + 1.0).powi(10));
            let key = store.key(spaces::CACHE, name.as_bytes()).guarded(is_guarded);
            if store.find(&key).is_some() {
                member.note_use(&key);
            } else {
                store.set(&key, value(&[1; 1000]), Deadline::NEVER).unwrap();
            }
        }
        let percent = percent_available(&store);
        assert!(store.stats().evictions > 0 && percent >= 28, "{percent}%, guarded: {is_guarded}");
    }
}

#[test]
fn held_entries_and_state_are_not_available() {
    for space in [spaces::TOGETHER, spaces::STATE] {
        let store = store(4 * MB);
        put_many(&store, space, "", 3000, 1000, Deadline::NEVER);
        assert_eq!(store.available_bytes(), store.free_bytes());
    }
}

#[test]
fn a_large_expired_entry_is_available_among_many_small_ones() {
    let store = store(16 * MB);
    put_many(&store, spaces::STATE, "", 100_000, 8, Deadline::NEVER);
    let before = store.available_bytes();
    let deadline = Deadline::after_seconds(0.2);
    put_until(&store, spaces::STATE, "large", &vec![1; 4 * MB], deadline).unwrap();
    while !deadline.has_passed() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert_eq!(store.available_bytes(), before);
}
