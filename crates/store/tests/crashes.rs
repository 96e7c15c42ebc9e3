//! Kills a process at each step of every kind of mutation, and then at each step of the recovery.

mod support;

use support::{
    Child, End, MB, add_image, assert_image_matches, assert_sound, assert_space_returns, expire, fill, get,
    image_bytes, put, put_until, remove, size, spaces, store,
};
use zm_store::{Deadline, Limit, Member, SharedFile, Store, TableFile, crash};

const OLD: &[u8] = &[1; 1000];
const NEW: &[u8] = &[2; 2000];
/// These are short enough to have the shape that can get an image.
const OLD_BYTES: &[u8] = &[1; 200];
const NEW_BYTES: &[u8] = &[2; 200];

/// Acknowledged state, which must be whole whatever happens.
fn state(store: &Store) -> Vec<(Vec<u8>, Option<Vec<u8>>)> {
    let mut names = Vec::new();
    store.list(spaces::STATE, |entry| names.push(entry.name.to_vec()));
    names.sort();
    names.into_iter().map(|name| (name.clone(), get(store, spaces::STATE, str::from_utf8(&name).unwrap()))).collect()
}

fn run_until(step: usize, signal: i32, work: impl FnOnce()) -> Child {
    Child::spawn(|| {
        crash::signal_at(step as u64, signal);
        work();
    })
}

/// `outcomes` are what the counted key "key" may hold afterwards. Of a long mutation, the short run takes a sample.
fn crash_everywhere(prepare: impl Fn(&Store), mutate: impl Fn(&Store), outcomes: &[Option<&[u8]>]) {
    let (mut step, mut recovery_step) = (1, 1);
    loop {
        let store = store(MB);
        (0..20).for_each(|index| {
            put(&store, spaces::STATE, &format!("bystander{index}"), &vec![index; 50 * usize::from(index)]).unwrap();
        });
        prepare(&store);
        let before = state(&store);
        let check = || {
            assert!(state(&store) == before, "step {step}");
            assert!(outcomes.contains(&get(&store, spaces::COUNTED, "key").as_deref()), "step {step}");
            assert_image_matches(&store, spaces::COUNTED, "key");
            for (name, _) in &before {
                assert_image_matches(&store, spaces::STATE, str::from_utf8(name).unwrap());
            }
        };
        let mut mutator = run_until(step, libc::SIGSTOP, || mutate(&store));
        match mutator.wait() {
            End::Stopped => check(),
            end => return assert!(end == End::Done && step > 1, "step {step}: {end:?}"),
        }
        let seen = get(&store, spaces::COUNTED, "key");
        mutator.kill();
        for _ in 0..3 {
            recovery_step = recovery_step % 97 + 1;
            assert_ne!(
                run_until(recovery_step, libc::SIGKILL, || assert_sound(&store)).wait(),
                End::Failed,
                "step {step}"
            );
        }
        assert_sound(&store);
        check();
        assert!(get(&store, spaces::COUNTED, "key") == seen, "step {step} was seen and then undone");
        assert_space_returns(&store);
        step += 1 + step / size(100, 5000);
    }
}

fn put_old(store: &Store) {
    put(store, spaces::COUNTED, "key", OLD).unwrap();
}

fn put_new(store: &Store) {
    put(store, spaces::COUNTED, "key", NEW).unwrap();
}

fn pin_key(store: &Store) -> Member<'_> {
    let (mut member, key) = (Member::join(store), store.key(spaces::COUNTED, b"key"));
    member.pin(&store.find(&key).unwrap()).unwrap();
    member
}

#[test]
fn inserting() {
    crash_everywhere(|_| {}, put_new, &[None, Some(NEW)]);
}

#[test]
fn a_killed_insertion_does_not_count_toward_the_limit() {
    for step in 1.. {
        let store = store(4 * MB);
        store.set_limit(Limit::Entries, 1);
        let end = run_until(step, libc::SIGKILL, || put_new(&store)).wait();
        let is_there = get(&store, spaces::COUNTED, "key").is_some();
        assert_eq!(put(&store, spaces::COUNTED, "other", OLD).is_ok(), !is_there, "step {step}");
        if end != End::Killed {
            return assert!(end == End::Done && step > 4);
        }
    }
}

#[test]
fn overwriting() {
    crash_everywhere(put_old, put_new, &[Some(OLD), Some(NEW)]);
}

#[test]
fn overwriting_through_the_spare() {
    crash_everywhere(
        |store| (0..2).for_each(|_| put_old(store)),
        |store| put(store, spaces::COUNTED, "key", &[3; 1000]).unwrap(),
        &[Some(OLD), Some(&[3; 1000])],
    );
}

#[test]
fn overwriting_and_removing_within_chains() {
    let prepare = |store: &Store| {
        put_old(store);
        (0..14_000).for_each(|index| put(store, spaces::CACHE, &index.to_string(), &[0; 8]).unwrap());
    };
    let mutate = |store: &Store| {
        put_new(store);
        remove(store, spaces::COUNTED, "key");
    };
    crash_everywhere(prepare, mutate, &[Some(OLD), Some(NEW), None]);
}

#[test]
fn pinning_retiring_and_reclaiming() {
    let mutate = |store: &Store| {
        let mut member = pin_key(store);
        put_new(store);
        store.tidy();
        member.end_request();
        store.tidy();
    };
    crash_everywhere(put_old, mutate, &[Some(OLD), Some(NEW)]);
}

#[test]
fn evicting() {
    crash_everywhere(
        |store| assert!(fill(store, spaces::CACHE, "cached", &[4; 500]) > 0),
        |store| (0..4).for_each(|index| put(store, spaces::CACHE, &index.to_string(), &[5; 3000]).unwrap()),
        &[None],
    );
}

#[test]
fn expiring() {
    let prepare = |store: &Store| {
        let deadline = Deadline::after_seconds(0.002);
        (0..5).for_each(|index| put_until(store, spaces::COUNTED, &index.to_string(), OLD, deadline).unwrap());
        while !deadline.has_passed() {
            std::thread::yield_now();
        }
    };
    crash_everywhere(prepare, Store::tidy, &[None]);
}

#[test]
fn clearing() {
    let prepare = |store: &Store| (0..8).for_each(|index| put(store, spaces::CACHE, &index.to_string(), OLD).unwrap());
    crash_everywhere(prepare, |store| assert_eq!(store.remove_all(spaces::CACHE, |_, _| true), Ok(8)), &[None]);
}

/// Stops `empty` at each step. All `count` held entries are there or none is, and what is written next stays.
fn crash_while_emptying(count: usize, len: usize, empty: impl Fn(&Store)) {
    let mut step = 1;
    loop {
        let store = store(MB);
        put(&store, spaces::STATE, "bystander", OLD).unwrap();
        (0..count).for_each(|index| put(&store, spaces::TOGETHER, &index.to_string(), &vec![1; len]).unwrap());
        let images = (0..count).filter(|index| add_image(&store, spaces::TOGETHER, &index.to_string())).count();
        assert_eq!(images, if len == OLD_BYTES.len() { count } else { 0 });
        let left = || (0..count).filter(|index| get(&store, spaces::TOGETHER, &index.to_string()).is_some()).count();
        let mut emptier = run_until(step, libc::SIGSTOP, || empty(&store));
        match emptier.wait() {
            End::Stopped => {}
            end => return assert!(end == End::Done && step > count && left() == 0, "step {step}: {end:?}"),
        }
        let seen = left();
        let mut listed = 0;
        store.list(spaces::TOGETHER, |_| listed += 1);
        assert!((seen == 0 || seen == count) && listed == seen, "step {step}: {seen} found, {listed} listed");
        emptier.kill();
        assert_ne!(run_until(step % 23 + 1, libc::SIGKILL, || store.tidy()).wait(), End::Failed, "step {step}");
        put(&store, spaces::TOGETHER, "later", b"stays").unwrap();
        (0..20).for_each(|_| store.help_emptying());
        assert!(!store.is_emptying(), "step {step}");
        assert_eq!(left(), seen, "step {step}");
        assert!(get(&store, spaces::TOGETHER, "later").is_some() && get(&store, spaces::STATE, "bystander").is_some());
        assert_space_returns(&store);
        step += 1 + step / size(100, 5000);
    }
}

#[test]
fn emptying() {
    crash_while_emptying(30, 1000, Store::clear_together);
}

#[test]
fn clearing_their_space_with_images() {
    crash_while_emptying(12, OLD_BYTES.len(), Store::clear_together);
}

#[test]
fn expunging() {
    crash_while_emptying(30, 25_000, |store| put(store, spaces::CACHE, "large", &vec![1; 300_000]).unwrap());
}

#[test]
fn compacting() {
    let prepare = |store: &Store| {
        let count = fill(store, spaces::STATE, "state", &[6; 9000]);
        (0..count).step_by(3).for_each(|index| assert!(remove(store, spaces::STATE, &format!("state{index}"))));
    };
    let large = vec![7; 60_000];
    crash_everywhere(prepare, |store| put(store, spaces::COUNTED, "key", &large).unwrap(), &[None, Some(&large)]);
}

#[test]
fn clearing_a_window_of_cache_and_state() {
    let prepare = |store: &Store| {
        for index in 0..200 {
            put(store, spaces::CACHE, &index.to_string(), &[4; 5000]).unwrap();
            put(store, spaces::STATE, &index.to_string(), &[5; 300]).unwrap();
        }
    };
    let large = vec![7; 70_000];
    crash_everywhere(prepare, |store| put(store, spaces::COUNTED, "key", &large).unwrap(), &[None, Some(&large)]);
}

#[test]
fn sliding_an_entry_over_itself() {
    let prepare = |store: &Store| {
        for (name, len) in [("gap", 120_000), ("kept", 330_000), ("other gap", 120_000), ("end", 200_000)] {
            put(store, spaces::CACHE, name, &vec![4; len]).unwrap();
        }
        assert!(remove(store, spaces::CACHE, "gap") && remove(store, spaces::CACHE, "other gap"));
    };
    let large = vec![7; 230_000];
    let write = |store: &Store| {
        put(store, spaces::COUNTED, "key", &large).unwrap();
        assert_eq!((get(store, spaces::CACHE, "kept"), store.stats().evictions), (Some(vec![4; 330_000]), 0));
    };
    crash_everywhere(prepare, write, &[None, Some(&large)]);
}

#[test]
fn pinning_more_than_one_list_holds() {
    let mutate = |store: &Store| {
        let (mut member, key) = (Member::join(store), store.key(spaces::COUNTED, b"key"));
        (0..70).for_each(|_| assert!(member.pin(&store.find(&key).unwrap()).is_some()));
        remove(store, spaces::COUNTED, "key");
        member.end_request();
    };
    let small = [1; 300];
    crash_everywhere(|store| put(store, spaces::COUNTED, "key", &small).unwrap(), mutate, &[Some(&small), None]);
}

fn put_old_bytes(store: &Store) {
    put(store, spaces::COUNTED, "key", OLD_BYTES).unwrap();
}

fn add_image_of_key(store: &Store) {
    assert!(add_image(store, spaces::COUNTED, "key"));
}

fn put_old_with_image(store: &Store) {
    put_old_bytes(store);
    add_image_of_key(store);
}

#[test]
fn adding_an_image() {
    crash_everywhere(put_old_bytes, add_image_of_key, &[Some(OLD_BYTES)]);
}

#[test]
fn adding_an_image_in_the_room_of_expired_entries() {
    let prepare = |store: &Store| {
        put_old_bytes(store);
        let count = fill(store, spaces::COUNTED, "brief", &[4; 9000]);
        expire(store, spaces::COUNTED, "brief", count);
    };
    // A search for expired entries that has found none is trusted for a moment.
    let mutate = |store: &Store| assert!((0..1_000_000).any(|_| add_image(store, spaces::COUNTED, "key")));
    crash_everywhere(prepare, mutate, &[Some(OLD_BYTES)]);
}

#[test]
fn adding_an_image_in_a_table_that_evicts() {
    let prepare = |store: &Store| {
        put_old_bytes(store);
        (0..1500).for_each(|index| put(store, spaces::CACHE, &index.to_string(), &[4; 700]).unwrap());
        (0..4).for_each(|index| put(store, spaces::STATE, &index.to_string(), NEW_BYTES).unwrap());
    };
    let mutate = |store: &Store| {
        add_image_of_key(store);
        assert!((0..4).all(|index| add_image(store, spaces::STATE, &index.to_string())));
    };
    crash_everywhere(prepare, mutate, &[Some(OLD_BYTES)]);
}

#[test]
fn overwriting_an_entry_whose_image_is_pinned() {
    let mutate = |store: &Store| {
        let mut member = Member::join(store);
        member.pin(&store.find(&store.key(spaces::COUNTED, b"key")).unwrap().image().unwrap()).unwrap();
        put(store, spaces::COUNTED, "key", NEW_BYTES).unwrap();
        assert_eq!(image_bytes(store), 0);
        add_image_of_key(store);
        member.end_request();
    };
    crash_everywhere(put_old_with_image, mutate, &[Some(OLD_BYTES), Some(NEW_BYTES)]);
}

#[test]
fn removing_an_entry_that_has_an_image() {
    let mutate = |store: &Store| assert!(remove(store, spaces::COUNTED, "key") && image_bytes(store) == 0);
    crash_everywhere(put_old_with_image, mutate, &[Some(OLD_BYTES), None]);
}

#[test]
fn moving_images_and_their_entries() {
    let prepare = |store: &Store| {
        for index in 0..60 {
            put(store, spaces::STATE, &format!("gap{index}"), &[6; 9000]).unwrap();
            put(store, spaces::STATE, &format!("hot{index}"), &[index; 200]).unwrap();
            assert!(add_image(store, spaces::STATE, &format!("hot{index}")));
        }
        fill(store, spaces::STATE, "state", &[6; 9000]);
        (0..60).for_each(|index| assert!(remove(store, spaces::STATE, &format!("gap{index}"))));
        (0..60).for_each(|index| assert!(add_image(store, spaces::STATE, &format!("hot{index}"))));
    };
    let large = vec![7; 50_000];
    crash_everywhere(prepare, |store| put(store, spaces::COUNTED, "key", &large).unwrap(), &[None, Some(&large)]);
}

#[test]
fn locking() {
    let mutate = |store: &Store| {
        let (mut member, key) = (Member::join(store), store.key(spaces::LOCK, b"lock"));
        assert_eq!(store.acquire(&key, member.lock_owner().unwrap(), b"token", Deadline::NEVER), Ok(true));
        assert_eq!(store.release(&key, Some(b"token")), Ok(true));
    };
    crash_everywhere(|_| {}, mutate, &[None]);
}

#[test]
fn resizing_a_shared_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table");
    let open = || TableFile::open(&SharedFile { path: &path, group: None, value_format: "test" }).unwrap();
    let attach = |bytes| Store::attach(&open(), bytes, |_, _, _| {}).unwrap();
    // Each in a child: a descriptor that the child of another test inherits would count as a user.
    let in_child = |work: &dyn Fn()| assert_eq!(Child::spawn(work).wait(), End::Done);
    for step in (1..).step_by(size(3, 1)) {
        in_child(&|| put_old(&attach(MB)));
        let end = run_until(step, libc::SIGKILL, || drop(attach(2 * MB))).wait();
        in_child(&|| {
            let store = Store::attach_as_it_is(&open(), |_, _, _| {}).unwrap();
            assert_eq!(get(&store, spaces::COUNTED, "key").as_deref(), Some(OLD));
            assert!(end == End::Killed || store.size() == 2 * MB);
            assert_sound(&store);
        });
        if end != End::Killed {
            return assert!(end == End::Done && step > 10);
        }
    }
}

#[test]
fn creating_a_shared_file() {
    let folder = tempfile::tempdir().unwrap();
    for step in 1.. {
        let path = folder.path().join(step.to_string());
        let open = || TableFile::open(&SharedFile { path: &path, group: None, value_format: "test" }).unwrap();
        let attach = || Store::attach(&open(), MB, |_, _, _| {}).unwrap();
        let end = run_until(step, libc::SIGKILL, || drop(attach())).wait();
        let store = attach();
        put_new(&store);
        assert_space_returns(&store);
        if end != End::Killed {
            return assert!(end == End::Done && step > 4);
        }
    }
}
