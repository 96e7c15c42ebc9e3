//! Several processes at once, some of them killed or stopped.

mod support;

use std::time::Duration;

use fastrand::Rng;
use support::{
    Child, End, MB, assert_sound, assert_space_returns, get, put, put_until, remove, size, spaces, stop_self, store,
};
use zm_store::{Deadline, MAX_PINS, Member, Space, Store, WriteError};

fn pin<'a>(member: &mut Member<'a>, space: Space, name: &str) -> Option<&'a [u8]> {
    let (store, key) = (member.store(), member.store().key(space, name.as_bytes()));
    // SAFETY: the tests use the bytes only until the member's request ends.
    member.pin(&store.find(&key)?).map(|bytes| unsafe { &*bytes })
}

/// Those that are kept for children too.
fn take_every_slot<'a>(parent: &Member<'a>) -> Vec<Member<'a>> {
    let (store, inheritance) = (parent.store(), parent.inheritance().unwrap());
    (0..100).map(|_| Member::inherit(store, &inheritance).unwrap()).collect()
}

fn is_whole(bytes: &[u8]) -> bool {
    bytes.iter().all(|&byte| byte == bytes.len() as u8)
}

fn churn(store: &Store, seed: u64) {
    let (mut rng, mut member) = (Rng::with_seed(seed), Member::join(store));
    loop {
        let mut lent = Vec::new();
        for _ in 0..50 {
            let (space, keys) = if rng.bool() { (spaces::COUNTED, 64) } else { (spaces::CACHE, 4000) };
            let (name, len) =
                (rng.u32(..keys).to_string(), if rng.u8(..) == 0 { rng.usize(..30_000) } else { rng.usize(..3000) });
            match rng.u32(..10) {
                ..4 => put(store, space, &name, &vec![len as u8; len]).unwrap(),
                4 => put_until(store, space, &name, &vec![len as u8; len], Deadline::after_seconds(0.002)).unwrap(),
                5 => drop(remove(store, space, &name)),
                6 => lent.extend(pin(&mut member, space, &name)),
                _ => assert!(get(store, space, &name).is_none_or(|bytes| is_whole(&bytes))),
            }
            assert_eq!(get(store, spaces::COUNTED, "bystander").as_deref(), Some(&b"intact"[..]));
        }
        assert!(lent.into_iter().all(is_whole));
        member.end_request();
    }
}

#[test]
fn a_kill_storm_with_eviction_loses_nothing() {
    let (store, mut rng) = (store(2 * MB), Rng::with_seed(7));
    put(&store, spaces::COUNTED, "bystander", b"intact").unwrap();
    let spawn = |seed| Child::spawn(|| churn(&store, seed));
    let mut workers: Vec<_> = (0..3).map(spawn).collect();
    for kill in 0..size(1000, 20_000) {
        std::thread::sleep(Duration::from_micros(rng.u64(..2000)));
        assert_eq!(std::mem::replace(&mut workers[kill % 3], spawn(rng.u64(..))).kill(), End::Killed);
        if kill % 100 == 0 {
            assert_sound(&store);
        }
    }
    drop(workers);
    assert!(store.stats().evictions > 0 && store.stats().recoveries > 0);
    assert_space_returns(&store);
}

/// Some values are larger than the reserve, so that windows are cleared in every way while others write and borrow.
#[test]
fn a_kill_storm_among_large_values_loses_no_state() {
    let (store, mut rng) = (store(4 * MB), Rng::with_seed(8));
    let state = |index: usize| vec![index as u8; index * 20];
    (0..200).for_each(|index| put(&store, spaces::STATE, &index.to_string(), &state(index)).unwrap());
    let write_large = |seed| {
        let mut rng = Rng::with_seed(seed);
        loop {
            let (name, len) = (format!("large{}", rng.u32(..8)), rng.usize(..600_000));
            assert!(matches!(put(&store, spaces::CACHE, &name, &vec![len as u8; len]), Ok(()) | Err(WriteError::Full)));
            assert!(get(&store, spaces::CACHE, &name).is_none_or(|bytes| is_whole(&bytes)));
            remove(&store, spaces::CACHE, &format!("large{}", rng.u32(..8)));
        }
    };
    put(&store, spaces::COUNTED, "bystander", b"intact").unwrap();
    let spawn = |seed: u64, place| Child::spawn(|| if place == 0 { churn(&store, seed) } else { write_large(seed) });
    let mut workers: Vec<_> = (0..3).map(|place| spawn(place as u64, place)).collect();
    for kill in 0..size(600, 20_000) {
        std::thread::sleep(Duration::from_micros(rng.u64(..4000)));
        assert_eq!(std::mem::replace(&mut workers[kill % 3], spawn(rng.u64(..), kill % 3)).kill(), End::Killed);
    }
    drop(workers);
    assert!((0..200).all(|index| get(&store, spaces::STATE, &index.to_string()) == Some(state(index))));
    assert_space_returns(&store);
}

#[test]
fn a_stopped_reader_holds_back_only_what_it_has_read() {
    let store = store(MB);
    put(&store, spaces::STATE, "key", &[1; 10_000]).unwrap();
    let mut reader = Child::spawn(|| {
        let mut member = Member::join(&store);
        let bytes = pin(&mut member, spaces::STATE, "key").unwrap();
        stop_self();
        assert_eq!(bytes, [1; 10_000]);
    });
    assert_eq!(reader.wait(), End::Stopped);
    for _ in 0..10_000 {
        put(&store, spaces::STATE, "key", &[2; 10_000]).unwrap();
    }
    store.tidy();
    assert!((10_000..10_100).contains(&store.stats().held_back_bytes));
    reader.signal(libc::SIGCONT);
    assert_eq!(reader.wait(), End::Done);
    assert_space_returns(&store);
}

#[test]
fn pins_are_bounded() {
    let store = store(64 * MB);
    let mut member = Member::join(&store);
    put(&store, spaces::STATE, "small", &[1; 300]).unwrap();
    put(&store, spaces::STATE, "large", &vec![1; 4 * MB]).unwrap();
    assert!(pin(&mut member, spaces::STATE, "large").is_none());
    assert_eq!((0..2 * MAX_PINS).filter_map(|_| pin(&mut member, spaces::STATE, "small")).count(), MAX_PINS);
}

#[test]
fn thousands_of_pins_hold_in_a_parent_and_in_its_child() {
    let store = store(32 * MB);
    let names: Vec<_> = (0..3000).map(|index| index.to_string()).collect();
    let write_all = |byte| names.iter().for_each(|name| put(&store, spaces::STATE, name, &[byte; 300]).unwrap());
    write_all(1);
    let mut parent = Member::join(&store);
    let lent: Vec<_> = names.iter().map(|name| pin(&mut parent, spaces::STATE, name).unwrap()).collect();
    (2..5).for_each(write_all);
    let child = Member::inherit(&store, &parent.inheritance().unwrap()).unwrap();
    parent.end_request();
    (5..9).for_each(write_all);
    assert!(lent.iter().all(|bytes| *bytes == [1; 300]));
    drop(child);
    assert_space_returns(&store);
}

#[test]
fn pins_that_a_child_has_no_room_for_last_until_it_and_its_own_child_are_done() {
    let store = store(16 * MB);
    let write_all =
        |byte| (0..2500).for_each(|index| put(&store, spaces::STATE, &index.to_string(), &[byte; 300]).unwrap());
    write_all(1);
    let borrow = |member: &mut Member| {
        let pin_one = |index: u32| member.pin(&store.find(&store.key(spaces::STATE, index.to_string().as_bytes()))?);
        (0..2500).filter_map(pin_one).collect::<Vec<_>>()
    };
    let mut members: Vec<_> = (0..3).map(|_| Member::join(&store)).collect();
    let lent = members.iter_mut().map(borrow).next_back().unwrap();
    members[..2].iter_mut().for_each(|other| drop(borrow(other)));
    let mut parent = members.pop().unwrap();
    let child = Member::inherit(&store, &parent.inheritance().unwrap()).unwrap();
    drop(members);
    let grandchild = Member::inherit(&store, &child.inheritance().unwrap()).unwrap();
    drop(child);
    parent.end_request();
    (2..6).for_each(write_all);
    // SAFETY: the grandchild's request has not ended.
    assert!(lent.len() == 2500 && lent.iter().all(|&bytes| unsafe { &*bytes } == [1; 300]));
    assert!(borrow(&mut parent).is_empty(), "the slot is frozen");
    drop(grandchild);
    parent.end_request();
    assert_eq!(borrow(&mut parent).len(), 2500);
    drop(parent);
    assert_space_returns(&store);
}

#[test]
fn a_child_keeps_what_its_parent_had_pinned() {
    for has_free_slots in [true, false] {
        let store = store(MB);
        put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
        let mut parent = Some(Member::join(&store));
        let bytes = pin(parent.as_mut().unwrap(), spaces::STATE, "key").unwrap();
        let others = if has_free_slots { Vec::new() } else { take_every_slot(parent.as_ref().unwrap()) };
        let inheritance = parent.as_ref().unwrap().inheritance().unwrap();
        let mut child = Child::spawn(|| {
            std::mem::forget(parent.take());
            let _member = Member::inherit(&store, &inheritance).unwrap();
            stop_self();
            assert_eq!(bytes, [1; 1000]);
        });
        assert_eq!(child.wait(), End::Stopped);
        parent.as_mut().unwrap().end_request();
        drop((parent, others));
        (0..5000).for_each(|_| put(&store, spaces::STATE, "key", &[2; 1000]).unwrap());
        child.signal(libc::SIGCONT);
        assert_eq!(child.wait(), End::Done);
    }
}

#[test]
fn a_child_is_told_when_its_parent_let_go_first() {
    let store = store(MB);
    put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
    let mut parent = Member::join(&store);
    pin(&mut parent, spaces::STATE, "key").unwrap();
    let inheritance = parent.inheritance().unwrap();
    assert!(Member::inherit(&store, &inheritance).is_some());
    parent.end_request();
    assert!(Member::inherit(&store, &inheritance).is_none());
}

#[test]
fn a_lock_ends_with_a_owner_whose_child_found_no_slot() {
    let store = store(MB);
    let key = store.key(spaces::LOCK, b"lock");
    put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
    let mut owner = Child::spawn(|| {
        let mut member = Member::join(&store);
        pin(&mut member, spaces::STATE, "key").unwrap();
        let _others = take_every_slot(&member);
        assert!(Member::inherit(&store, &member.inheritance().unwrap()).is_some());
        assert_eq!(store.acquire(&key, member.lock_owner().unwrap(), b"", Deadline::NEVER), Ok(true));
        stop_self();
    });
    assert_eq!(owner.wait(), End::Stopped);
    assert!(store.owner_of(&key).is_some());
    owner.kill();
    assert_eq!((store.owner_of(&key), store.stats().processes), (None, 0));
    assert!(Member::join(&store).lock_owner().is_some());
}

#[test]
fn forking_past_the_last_slot_loses_nothing() {
    let store = store(MB);
    put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
    let mut workers: Vec<_> = (0..store.stats().max_processes).map(|_| Member::join(&store)).collect();
    for worker in &mut workers {
        pin(worker, spaces::STATE, "key").unwrap();
        assert!(Member::inherit(&store, &worker.inheritance().unwrap()).is_some());
    }
    drop(workers);
    assert_space_returns(&store);
}

#[test]
fn lending_resumes_without_a_write_once_slow_requests_end() {
    let store = store(4 * MB);
    let mut slow: Vec<_> = (0..4).map(|_| Member::join(&store)).collect();
    for member in &mut slow {
        put(&store, spaces::STATE, "key", &vec![1; 200_000]).unwrap();
        pin(member, spaces::STATE, "key");
    }
    put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
    assert!(pin(&mut Member::join(&store), spaces::STATE, "key").is_none());
    drop(slow);
    assert!(pin(&mut Member::join(&store), spaces::STATE, "key").is_some());
}

#[test]
fn a_large_value_can_be_read_while_it_is_overwritten_without_pause() {
    let store = store(64 * MB);
    let large = vec![0; 8 * MB];
    put(&store, spaces::STATE, "key", &large).unwrap();
    let _writer = Child::spawn(|| while put(&store, spaces::STATE, "key", &large).is_ok() {});
    let mut reader =
        Child::spawn(|| (0..20).for_each(|_| assert!(get(&store, spaces::STATE, "key").unwrap() == large)));
    assert_eq!(reader.wait(), End::Done);
}

#[test]
fn past_the_last_slot_a_process_still_reads_and_writes() {
    let store = store(MB);
    let mut placed: Vec<_> = (0..store.stats().max_processes).map(|_| Member::join(&store)).collect();
    let mut late = Member::join(&store);
    put(&store, spaces::STATE, "key", &[1; 1000]).unwrap();
    assert_eq!(get(&store, spaces::STATE, "key"), Some(vec![1; 1000]));
    assert!(pin(&mut late, spaces::STATE, "key").is_none() && late.lock_owner().is_none());
    placed.pop();
    late.end_request();
    assert!(pin(&mut late, spaces::STATE, "key").is_some());
}

#[test]
fn a_lock_ends_with_its_owner() {
    let store = store(MB);
    let key = store.key(spaces::LOCK, b"lock");
    let take = |member: &mut Member| store.acquire(&key, member.lock_owner().unwrap(), b"", Deadline::NEVER).unwrap();
    let mut child = Child::spawn(|| {
        let mut member = Member::join(&store);
        assert!(take(&mut member));
        stop_self();
    });
    assert_eq!(child.wait(), End::Stopped);
    let mut member = Member::join(&store);
    assert!(!take(&mut member));
    child.kill();
    assert_eq!([take(&mut member), take(&mut member)], [true, false]);
    member.end_request();
    assert!(take(&mut member));
}

#[test]
fn a_stopped_writer_makes_others_fail_instead_of_hang() {
    let store = store(MB);
    put(&store, spaces::COUNTED, "key", b"old").unwrap();
    let mut writer = Child::spawn(|| {
        let _ = store.change(&store.key(spaces::COUNTED, b"key"), |_| (zm_store::Change::Keep, stop_self()));
    });
    assert_eq!(writer.wait(), End::Stopped);
    assert_eq!(get(&store, spaces::COUNTED, "key").as_deref(), Some(&b"old"[..]));
    assert_eq!(put(&store, spaces::COUNTED, "key", b"new"), Err(WriteError::Stalled));
    writer.kill();
    assert_eq!(put(&store, spaces::COUNTED, "key", b"new"), Ok(()));
}

#[test]
fn a_panic_under_a_lock_is_repaired_like_a_death() {
    let store = store(MB);
    let key = store.key(spaces::COUNTED, b"key");
    let panicked =
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| store.change::<()>(&key, |_| panic!("on purpose"))));
    assert!(panicked.is_err());
    assert_eq!(put(&store, spaces::COUNTED, "key", b"new"), Ok(()));
    assert_eq!(store.stats().recoveries, 1);
}
