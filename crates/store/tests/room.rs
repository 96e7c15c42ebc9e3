//! Expiry, eviction and clearing a window.

mod support;

use std::collections::HashMap;
use std::time::Duration;

use support::{MB, assert_sound, fill, get, put, put_until, remove, size, spaces, store};
use zm_store::{Change, Deadline, Limit, Member, Space, Store, WriteError};

fn survivors(store: &Store, space: Space, prefix: &str, count: usize) -> usize {
    (0..count).filter(|index| get(store, space, &format!("{prefix}{index}")).is_some()).count()
}

fn wait_for(deadline: Deadline) {
    while !deadline.has_passed() {
        std::thread::sleep(Duration::from_millis(10));
    }
    std::thread::sleep(Duration::from_millis(10));
}

#[test]
fn expired_entries_go_before_live_ones() {
    let (store, deadline) = (store(4 * MB), Deadline::after_seconds(1.0));
    for index in 0..1000 {
        put_until(&store, spaces::COUNTED, &format!("old{index}"), &[1; 1000], deadline).unwrap();
    }
    let live = fill(&store, spaces::CACHE, "live", &[2; 1000]);
    let replaced = store.stats().spaces[spaces::COUNTED.index()].entries;
    wait_for(deadline);
    for index in 0..replaced * 9 / 10 {
        put(&store, spaces::CACHE, &format!("new{index}"), &[3; 1000]).unwrap();
    }
    assert_eq!((survivors(&store, spaces::CACHE, "live", live), store.stats().evictions), (live, 0));
}

#[test]
fn expired_entries_do_not_count_toward_the_limit() {
    let (store, deadline) = (store(MB), Deadline::after_seconds(0.05));
    store.set_limit(Limit::Entries, 1);
    put_until(&store, spaces::COUNTED, "old", b"value", deadline).unwrap();
    wait_for(deadline);
    assert_eq!(put(&store, spaces::COUNTED, "new", b"value"), Ok(()));
    assert_eq!(put(&store, spaces::COUNTED, "more", b"value"), Err(WriteError::TooManyEntries(1)));
}

#[test]
fn a_scan_does_not_flush_the_hot_set() {
    let mut left: [usize; 5] = std::array::from_fn(|_| {
        let store = store(4 * MB);
        let member = Member::join(&store);
        for index in 0..2000 {
            let name = format!("hot{index}");
            put(&store, spaces::CACHE, &name, &[1; 500]).unwrap();
            (0..3)
                .for_each(|_| member.note_read(spaces::CACHE, store.key(spaces::CACHE, name.as_bytes()).hash(), true));
        }
        for index in 0..200_000 {
            put(&store, spaces::CACHE, &format!("scan{index}"), &[2; 500]).unwrap();
        }
        survivors(&store, spaces::CACHE, "hot", 2000)
    });
    // Each table's random seed decides how many hot keys share their frequency with a new key, so the median counts.
    left.sort_unstable();
    assert!(left[2] >= 1900, "{left:?} of 2000 are left");
}

#[test]
fn a_cache_of_tiny_entries_takes_megabyte_ones_and_keeps_its_state() {
    let store = store(16 * MB);
    for index in 0..400_000 {
        put(&store, spaces::CACHE, &format!("tiny{index}"), &[1; 20]).unwrap();
        if index % 100 == 0 {
            put(&store, spaces::COUNTED, &format!("state{}", index / 100), &[2; 300]).unwrap();
        }
    }
    let before = store.stats().spaces[spaces::CACHE.index()].entries;
    for (index, space) in [spaces::CACHE, spaces::STATE, spaces::CACHE].into_iter().enumerate() {
        put(&store, space, &format!("large{index}"), &vec![3; MB]).unwrap();
        assert_eq!(get(&store, space, &format!("large{index}")), Some(vec![3; MB]));
    }
    assert!((0..4000).all(|index| get(&store, spaces::COUNTED, &format!("state{index}")) == Some(vec![2; 300])));
    assert!(store.stats().spaces[spaces::CACHE.index()].entries > before * 7 / 10);
    assert_sound(&store);
}

#[test]
fn making_room_for_a_large_value_usually_spares_the_one_before() {
    let is_spared = |_: &usize| {
        let (store, large) = (store(4 * MB), vec![1; MB / 3]);
        (0..150_000).for_each(|index| put(&store, spaces::CACHE, &index.to_string(), &[0; 8]).unwrap());
        put(&store, spaces::CACHE, "first", &large).unwrap();
        (0..3).for_each(|_| {
            Member::join(&store).note_read(spaces::CACHE, store.key(spaces::CACHE, b"first").hash(), true);
        });
        put(&store, spaces::STATE, "second", &large).unwrap();
        get(&store, spaces::CACHE, "first").is_some()
    };
    // Each table has a random seed, and eviction only approximates.
    assert!((0..20).filter(is_spared).count() >= 15);
}

#[test]
fn a_value_that_can_never_fit_evicts_nothing() {
    let store = store(4 * MB);
    put(&store, spaces::STATE, "state", &vec![1; 2 * MB]).unwrap();
    fill(&store, spaces::CACHE, "cached", &[2; 100]);
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; 5 * MB]), Err(WriteError::TooLarge));
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; 2 * MB]), Err(WriteError::Full));
    assert_eq!(store.stats().evictions, 0);
}

#[test]
fn a_value_that_pins_leave_no_place_for_evicts_nothing() {
    let store = store(8 * MB);
    let (count, mut members) = (fill(&store, spaces::CACHE, "cached", &[2; 1000]), Vec::new());
    for index in (0..count).step_by(count / 50) {
        let name = format!("cached{index}");
        let key = store.key(spaces::CACHE, name.as_bytes());
        // One member would soon leave some room unpinned.
        members.push(Member::join(&store));
        members.last_mut().unwrap().pin(&store.find(&key).unwrap()).unwrap();
    }
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; 4 * MB]), Err(WriteError::Full));
    assert_eq!(store.stats().evictions, 0);
    drop(members);
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; 4 * MB]), Ok(()));
}

#[test]
fn a_value_that_large_state_leaves_no_place_for_evicts_nothing() {
    let store = store(16 * MB);
    for piece in 0..4 {
        (0..1200).for_each(|index| put(&store, spaces::CACHE, &format!("{piece} {index}"), &[2; 1000]).unwrap());
        if piece != 3 {
            put(&store, spaces::STATE, &piece.to_string(), &vec![1; 2 * MB + MB / 2]).unwrap();
        }
    }
    put(&store, spaces::STATE, "last", &vec![1; MB + MB / 2]).unwrap();
    for index in (0..4800).step_by(2) {
        remove(&store, spaces::CACHE, &format!("{} {}", index / 1200, index % 1200));
    }
    let outcome = put(&store, spaces::CACHE, "large", &vec![3; 2 * MB]);
    assert!(outcome.is_ok() || store.stats().evictions == 0);
    assert_sound(&store);
}

#[test]
fn an_entry_that_is_slid_over_itself_does_not_outlast_a_clearing() {
    for _ in 0..20 {
        let store = store(16 * MB);
        for (name, len) in [("gap", 2 * MB), ("kept", 6 * MB), ("other gap", 2 * MB), ("end", 3 * MB)] {
            put(&store, if name == "kept" { spaces::CACHE } else { spaces::STATE }, name, &vec![4; len]).unwrap();
        }
        assert!(remove(&store, spaces::STATE, "gap") && remove(&store, spaces::STATE, "other gap"));
        let mut writer = support::Child::spawn(|| put(&store, spaces::STATE, "large", &vec![7; 3 * MB]).unwrap());
        let is_there = |space, name: &[u8]| store.find(&store.key(space, name)).is_some();
        let patience = Deadline::after_seconds(30.0);
        while is_there(spaces::CACHE, b"kept") && !is_there(spaces::STATE, b"large") && !patience.has_passed() {}
        store.remove_all(spaces::CACHE, |_, _| true).unwrap();
        assert_eq!(writer.wait(), support::End::Done);
        assert!(!is_there(spaces::CACHE, b"kept"));
    }
}

#[test]
fn holes_between_state_are_joined() {
    let store = store(4 * MB);
    let count = fill(&store, spaces::STATE, "state", &[1; 700]);
    for index in (0..count).step_by(2) {
        remove(&store, spaces::STATE, &format!("state{index}"));
    }
    put(&store, spaces::STATE, "large", &vec![2; MB + MB / 2]).unwrap();
    assert_eq!(survivors(&store, spaces::STATE, "state", count), count / 2);
    assert_sound(&store);
}

#[test]
fn holes_smaller_than_every_entry_are_joined() {
    let store = store(4 * MB);
    let capacity = fill(&store, spaces::STATE, "state", &[1; 1000]);
    store.remove_all(spaces::STATE, |_, _| true).unwrap();
    // Leaves the reserve at the very end of the heap, and cache all the way before it.
    fill(&store, spaces::CACHE, "first", &[2; 1700]);
    let mut count = 0;
    while put(&store, spaces::STATE, &format!("state{count}"), &[1; 1000]).is_ok() {
        let _ = put(&store, spaces::CACHE, &format!("gap{count}"), &[2; 400]);
        count += 1;
    }
    assert!(count * 100 >= capacity * 99, "{count} of {capacity}");
    assert_sound(&store);
}

#[test]
fn cache_always_gives_way_whatever_the_sizes() {
    let (store, mut rng) = (store(8 * MB), fastrand::Rng::with_seed(1));
    for index in 0..20_000 {
        let len = 1 << rng.u32(..=if index % 50 == 0 { 21 } else { 14 });
        assert_eq!(
            put(&store, spaces::CACHE, &format!("key{index}"), &vec![1; rng.usize(..len)]),
            Ok(()),
            "write {index}"
        );
        if index % 40 == 0 {
            put(&store, spaces::STATE, &format!("state{index}"), &vec![1; rng.usize(..4000)]).unwrap();
        }
    }
    assert_sound(&store);
}

#[test]
fn large_writes_among_tiny_entries_are_all_stored_and_evict_about_their_size() {
    let store = store(16 * MB);
    (0..330_000).for_each(|index| put(&store, spaces::CACHE, &format!("k{index}"), &[1; 26]).unwrap());
    for index in 0..50 {
        let before = store.stats().evictions;
        assert_eq!(put(&store, spaces::CACHE, &format!("big{index}"), &vec![2; MB]), Ok(()), "write {index}");
        assert!(store.stats().evictions - before < (MB / 64 + 1000) as u64, "write {index}");
    }
    assert_sound(&store);
}

/// Up to a third of the table is state, of every size, and a reader has a few entries pinned.
#[test]
fn seeded_writes_of_mixed_sizes_are_never_refused_and_lose_no_state() {
    for seed in 0..size(6, 200) as u64 {
        let (store, mut rng) = (store(8 * MB), fastrand::Rng::with_seed(seed));
        let (mut state, mut member) = (HashMap::<String, Vec<u8>>::new(), Member::join(&store));
        let small = 1 << rng.u32(5..13);
        for step in 0..40_000_u32 {
            let most = if rng.u32(..400) == 0 { 1 << rng.u32(14..21) } else { small };
            let (name, bytes) = (rng.u32(..200_000).to_string(), vec![step as u8; rng.usize(..most)]);
            if rng.u32(..20) != 0 {
                assert_eq!(put(&store, spaces::CACHE, &name, &bytes), Ok(()), "seed {seed}, step {step}");
            } else if state.values().map(Vec::len).sum::<usize>() + bytes.len() < 8 * MB / 3 {
                let name = rng.u32(..1500).to_string();
                assert_eq!(put(&store, spaces::STATE, &name, &bytes), Ok(()), "seed {seed}, step {step}");
                state.insert(name, bytes);
            }
            if step % 5000 == 0 {
                member.end_request();
                store.find(&store.key(spaces::CACHE, name.as_bytes())).and_then(|found| member.pin(&found));
            }
        }
        assert!(
            state.iter().all(|(name, bytes)| get(&store, spaces::STATE, name).as_ref() == Some(bytes)),
            "seed {seed}"
        );
        assert_sound(&store);
    }
}

#[test]
fn entries_in_use_survive_in_a_window() {
    let store = store(8 * MB);
    let (count, member) = (fill(&store, spaces::CACHE, "cached", &[2; 200]), Member::join(&store));
    let hot = || (0..count).step_by(10).map(|index| format!("cached{index}"));
    hot().for_each(|name| member.note_read(spaces::CACHE, store.key(spaces::CACHE, name.as_bytes()).hash(), true));
    put(&store, spaces::CACHE, "large", &vec![3; 2 * MB]).unwrap();
    assert!(hot().all(|name| get(&store, spaces::CACHE, &name).is_some()));
}

#[test]
fn state_is_moved_out_from_between_pins() {
    let store = store(8 * MB);
    let (mut member, mut count) = (Member::join(&store), 0);
    while store.stats().evictions == 0 {
        put(&store, spaces::CACHE, &count.to_string(), &[2; 1000]).unwrap();
        put(&store, spaces::STATE, &count.to_string(), &[3; 1000]).unwrap();
        count += 1;
    }
    for index in (0..count).step_by(count / 5) {
        member.pin(&store.find(&store.key(spaces::STATE, index.to_string().as_bytes())).unwrap()).unwrap();
    }
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![4; MB]), Ok(()));
    assert_eq!(survivors(&store, spaces::STATE, "", count), count);
    assert_sound(&store);
}

#[test]
fn a_write_that_pins_refused_succeeds_once_those_requests_have_ended_although_others_go_on_reading() {
    let store = store(8 * MB);
    let count = fill(&store, spaces::CACHE, "cached", &[2; 1000]);
    let mut members: Vec<_> = (0..51).map(|_| Member::join(&store)).collect();
    let mut request = || {
        for (index, member) in (0..count).step_by(count / 50).zip(&mut members) {
            member.end_request();
            member.pin(&store.find(&store.key(spaces::CACHE, format!("cached{index}").as_bytes())).unwrap());
        }
    };
    request();
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; MB]), Err(WriteError::Full));
    request();
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; MB]), Ok(()));
}

#[test]
fn a_request_that_has_borrowed_thousands_of_values_can_still_make_a_large_write() {
    let store = store(64 * MB);
    let (count, mut member) = (fill(&store, spaces::CACHE, "cached", &[2; 500]), Member::join(&store));
    let mut names: Vec<_> = (0..count).map(|index| format!("cached{index}")).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut names);
    let pin = |name: &String| member.pin(&store.find(&store.key(spaces::CACHE, name.as_bytes()))?);
    assert!(names[..4000].iter().filter_map(pin).count() > 3000);
    assert_eq!(put(&store, spaces::CACHE, "large", &vec![3; MB]), Ok(()));
}

#[test]
fn locks_work_in_a_table_that_is_full_of_state() {
    let store = store(MB);
    fill(&store, spaces::STATE, "state", &[1; 8]);
    let owner = Member::join(&store).lock_owner().unwrap();
    assert_eq!(store.acquire(&store.key(spaces::LOCK, b"lock"), owner, b"", Deadline::NEVER), Ok(true));
}

#[test]
fn a_note_stays_with_its_entry_when_that_is_overwritten_in_place_or_moved() {
    let store = store(4 * MB);
    let names: Vec<_> = (0..3000).map(|index| "k".repeat(index % 20) + &index.to_string()).collect();
    let bytes_of = |index: usize| vec![7; [8, 30, 900][index % 3]];
    let member = Member::join(&store);
    for (round, (index, name)) in (1..3).flat_map(|round| names.iter().enumerate().map(move |each| (round, each))) {
        let (key, bytes) = (store.key(spaces::TOGETHER, name.as_bytes()), bytes_of(index));
        let noted = Change::PutNoted(support::value(&bytes), Deadline::NEVER, [round, index as u64]);
        store.change(&key, |_| (noted, ())).unwrap();
        member.note_read(spaces::TOGETHER, key.hash(), true);
        put(&store, spaces::STATE, name, &[1; 600]).unwrap();
    }
    store.remove_all(spaces::STATE, |_, _| true).unwrap();
    put(&store, spaces::STATE, "large", &vec![2; 2 * MB]).unwrap();
    let mut listed = 0;
    store.list(spaces::TOGETHER, |entry| {
        let (name, index) = (str::from_utf8(entry.name).unwrap(), entry.note[1] as usize);
        assert_eq!(
            (entry.note[0], name, get(&store, spaces::TOGETHER, name)),
            (2, &*names[index], Some(bytes_of(index)))
        );
        assert_eq!(store.describe(&store.key(spaces::TOGETHER, entry.name)).unwrap().note, entry.note);
        listed += 1;
    });
    assert!(listed > 2500, "{listed} are left");
    assert_sound(&store);
}

#[test]
fn a_stopped_clock_keeps_an_expired_entry_in_sight() {
    let store = store(MB);
    let key = store.key(spaces::CACHE, b"key");
    store.set(&key.as_of(1000), support::value(b"value"), Deadline::at_ms(2000)).unwrap();
    assert_eq!([key.as_of(1999), key.as_of(2000), key].map(|key| store.find(&key).is_some()), [true, false, false]);
}
