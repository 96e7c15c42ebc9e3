//! The table in a file.

mod support;

use std::fs::Permissions;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use support::{Child, End, MB, assert_sound, get, put, spaces};
use zm_store::{SharedFile, Store, TableFile};

type Spoiler<'a> = &'a dyn Fn(&mut Vec<u8>);

fn attach(path: &Path, bytes: usize, value_format: &str) -> Result<Store, String> {
    let file = TableFile::open(&SharedFile { path, group: None, value_format });
    file.and_then(|file| Store::attach(&file, bytes, |_, _, _| {})).map_err(|error| error.to_string())
}

/// One at a time, since a child forked by another test would count as attached.
fn with_path(test: impl FnOnce(&Path)) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    test(&tempfile::tempdir().unwrap().path().join("table"));
}

fn refusal(path: &Path) -> String {
    attach(path, MB, "a").err().unwrap()
}

#[test]
fn the_table_is_shared_at_any_address_and_outlives_its_users() {
    with_path(|path| {
        let (first, second) = (attach(path, MB, "a").unwrap(), attach(path, MB, "a").unwrap());
        put(&first, spaces::COUNTED, "key", &[1; 1000]).unwrap();
        assert_eq!(get(&second, spaces::COUNTED, "key"), Some(vec![1; 1000]));
        drop((first, second));
        assert_eq!(get(&attach(path, MB, "a").unwrap(), spaces::COUNTED, "key"), Some(vec![1; 1000]));
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    });
}

#[test]
fn many_can_start_at_once() {
    with_path(|path| {
        let start = |index: u32| {
            Child::spawn(|| put(&attach(path, MB, "a").unwrap(), spaces::COUNTED, &index.to_string(), b"x").unwrap())
        };
        let children: Vec<_> = (0..40).map(start).collect();
        assert!(children.into_iter().all(|mut child| child.wait() == End::Done));
        let store = attach(path, MB, "a").unwrap();
        assert_eq!(store.stats().spaces[spaces::COUNTED.index()].entries, 40);
        assert_sound(&store);
    });
}

#[test]
fn another_kind_of_table_is_refused_while_in_use_and_replaced_afterwards() {
    with_path(|path| {
        let other = attach(path, MB, "b").unwrap();
        put(&other, spaces::COUNTED, "key", b"value").unwrap();
        assert!(refusal(path).contains("\"values: b\""));
        drop(other);
        assert_eq!(get(&attach(path, MB, "a").unwrap(), spaces::COUNTED, "key"), None);
    });
}

#[test]
fn a_table_of_another_size_is_joined_while_in_use_and_carried_over_afterwards() {
    with_path(|path| {
        let (other, joined) = (attach(path, 2 * MB, "a").unwrap(), attach(path, MB, "a").unwrap());
        put(&other, spaces::COUNTED, "key", b"value").unwrap();
        assert_eq!((joined.size(), get(&joined, spaces::COUNTED, "key")), (2 * MB, Some(b"value".to_vec())));
        drop((other, joined));
        let fresh = attach(path, MB, "a").unwrap();
        assert_eq!((fresh.size(), get(&fresh, spaces::COUNTED, "key")), (MB, Some(b"value".to_vec())));
    });
}

#[test]
fn a_smaller_table_takes_all_state_and_the_cache_that_is_in_use() {
    with_path(|path| {
        let old = attach(path, 8 * MB, "a").unwrap();
        let names = || (0..5000).map(|index| index.to_string());
        for (index, name) in names().enumerate() {
            put(&old, if index < 1000 { spaces::STATE } else { spaces::CACHE }, &name, &[1; 1000]).unwrap();
        }
        let member = zm_store::Member::join(&old);
        names().skip(4800).for_each(|name| member.note_use(&old.key(spaces::CACHE, name.as_bytes())));
        drop(member);
        drop(old);
        assert_eq!(attach(path, MB, "a").unwrap().size(), 8 * MB, "state that does not fit keeps the old table");
        let new = attach(path, 2 * MB, "a").unwrap();
        let left = |space, skipped| names().skip(skipped).filter(|name| get(&new, space, name).is_some()).count();
        assert_eq!((new.size(), left(spaces::STATE, 0), left(spaces::CACHE, 4800)), (2 * MB, 1000, 200));
        assert!((300..1000).contains(&left(spaces::CACHE, 0)));
        assert_eq!(path.parent().unwrap().read_dir().unwrap().count(), 1);
        assert_sound(&new);
    });
}

#[test]
fn workers_that_share_a_refused_file_make_one_table_once_it_is_free() {
    with_path(|path| {
        let other = attach(path, MB, "b").unwrap();
        let file = TableFile::open(&SharedFile { path, group: None, value_format: "a" }).unwrap();
        assert!(Store::attach(&file, MB, |_, _, _| {}).is_err());
        drop(other);
        let join = || Store::attach(&file, MB, |_, _, _| {}).unwrap();
        let start = |index: u32| Child::spawn(|| put(&join(), spaces::COUNTED, &index.to_string(), b"x").unwrap());
        let children: Vec<_> = (0..10).map(start).collect();
        assert!(children.into_iter().all(|mut child| child.wait() == End::Done));
        assert_eq!(attach(path, 2 * MB, "a").unwrap().stats().spaces[spaces::COUNTED.index()].entries, 10);
    });
}

#[test]
fn a_copy_of_a_table_in_use_is_replaced_with_its_locks() {
    with_path(|path| {
        let (original, copy) = (attach(path, MB, "a").unwrap(), path.with_file_name("copy"));
        let key = original.key(spaces::COUNTED, b"key");
        original.change(&key, |_| (zm_store::Change::Keep, std::fs::copy(path, &copy))).unwrap().unwrap();
        let store = attach(&copy, MB, "a").unwrap();
        assert_eq!(put(&store, spaces::COUNTED, "key", b"value"), Ok(()));
    });
}

#[test]
fn a_table_from_another_boot_or_layout_or_cut_short_is_replaced() {
    let spoil_after = |field: &'static str| {
        move |bytes: &mut Vec<u8>| {
            let at = bytes.windows(field.len()).position(|window| window == field.as_bytes()).unwrap();
            bytes[at + field.len()] = b'x';
        }
    };
    let spoilers: [Spoiler; 3] = [&spoil_after("boot: "), &spoil_after("layout: "), &|bytes| bytes.truncate(5000)];
    for spoil in spoilers {
        with_path(|path| {
            put(&attach(path, MB, "a").unwrap(), spaces::COUNTED, "key", b"value").unwrap();
            let mut bytes = std::fs::read(path).unwrap();
            spoil(&mut bytes);
            std::fs::write(path, bytes).unwrap();
            assert_eq!(get(&attach(path, MB, "a").unwrap(), spaces::COUNTED, "key"), None);
        });
    }
}

#[test]
fn links_and_foreign_files_are_refused_and_left_alone() {
    with_path(|path| {
        let target = path.with_file_name("target");
        std::fs::write(&target, "precious").unwrap();
        std::fs::set_permissions(&target, Permissions::from_mode(0o600)).unwrap();
        assert!(refusal(&target).contains("not a zm_cache segment"));
        symlink(&target, path).unwrap();
        assert_eq!(refusal(path), "it is a symbolic link");
        std::fs::remove_file(path).unwrap();
        std::fs::hard_link(&target, path).unwrap();
        assert_eq!(refusal(path), "it has a second hard link");
        assert_eq!(std::fs::read(target).unwrap(), b"precious");
    });
}

#[test]
fn a_file_that_strangers_can_write_is_refused() {
    with_path(|path| {
        drop(attach(path, MB, "a").unwrap());
        for (mode, reason) in [(0o606, "everyone can write it"), (0o660, "a group other than")] {
            std::fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
            assert!(refusal(path).starts_with(reason));
        }
    });
}
