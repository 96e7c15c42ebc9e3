//! What the store's tests share.
#![allow(dead_code, reason = "each test program uses a part")]

use std::panic::{AssertUnwindSafe, catch_unwind};

use zm_store::{Body, Deadline, Member, Space, Store, Value, WriteError};

pub const MB: usize = 1 << 20;

pub fn store(bytes: usize) -> Store {
    Store::anonymous(bytes, |_, _, _| {}).unwrap()
}

/// `make stress` takes the long one.
pub fn size(short: usize, long: usize) -> usize {
    if std::env::var_os("ZM_CACHE_STRESS").is_some() { long } else { short }
}

/// Each shape comes up, by length.
pub fn value(bytes: &[u8]) -> Value<'_> {
    let body = match <[u8; 8]>::try_from(bytes) {
        Ok(word) => Body::Word(u64::from_ne_bytes(word)),
        Err(_) if bytes.len() <= 256 => Body::Bytes(bytes),
        Err(_) => Body::Image(&bytes[..24], &bytes[24..]),
    };
    Value { tag: 1, body }
}

pub fn put(store: &Store, space: Space, name: &str, bytes: &[u8]) -> Result<(), WriteError> {
    store.set(&store.key(space, name.as_bytes()), value(bytes), Deadline::NEVER)
}

pub fn put_until(store: &Store, space: Space, name: &str, bytes: &[u8], deadline: Deadline) -> Result<(), WriteError> {
    store.set(&store.key(space, name.as_bytes()), value(bytes), deadline)
}

pub fn get(store: &Store, space: Space, name: &str) -> Option<Vec<u8>> {
    store.snapshot(&store.key(space, name.as_bytes())).map(|snapshot| match snapshot.value().body {
        Body::Word(word) => word.to_ne_bytes().to_vec(),
        _ => snapshot.bytes().to_vec(),
    })
}

pub fn remove(store: &Store, space: Space, name: &str) -> bool {
    store.remove(&store.key(space, name.as_bytes())).unwrap()
}

/// Larger than its value, and different for each.
pub fn image_of(bytes: &[u8]) -> Vec<u8> {
    let mut image = bytes.repeat(8);
    image.extend(bytes.len().to_ne_bytes());
    image
}

/// Asks for an image as a reader does. Only a value of the shape `Bytes` can get one. True if it has one afterwards.
pub fn add_image(store: &Store, space: Space, name: &str) -> bool {
    let Some(found) = store.find(&store.key(space, name.as_bytes())) else { return false };
    let Some(snapshot) = found.snapshot() else { return false };
    let image = image_of(snapshot.bytes());
    let mut member = Member::join(store);
    if member.has_room_for_image(&found, image.len()) {
        member.add_image(&found, Value { tag: 2, body: Body::Image(&image, &[]) });
    }
    found.image().is_some()
}

pub fn image_bytes(store: &Store) -> u64 {
    store.space_stats(Space::IMAGE).bytes
}

/// The entry has no image, or that of the value that it has now.
#[track_caller]
pub fn assert_image_matches(store: &Store, space: Space, name: &str) {
    let Some(found) = store.find(&store.key(space, name.as_bytes())) else { return };
    let Some(image) = found.image() else { return };
    assert!(image.snapshot().unwrap().bytes() == image_of(found.snapshot().unwrap().bytes()), "the image of {name}");
}

/// Writes `prefix0`, `prefix1` and so on until the table refuses or evicts. Returns how many.
pub fn fill(store: &Store, space: Space, prefix: &str, bytes: &[u8]) -> usize {
    let has_room = || !space.is_cache() || store.free_bytes() > 40 * 1024 + store.size() as u64 / 256;
    (0..usize::MAX)
        .take_while(|index| has_room() && put(store, space, &format!("{prefix}{index}"), bytes).is_ok())
        .count()
}

/// Lets the entries that `fill` wrote expire where they lie.
pub fn expire(store: &Store, space: Space, prefix: &str, count: usize) {
    let mut deadline = Deadline::NEVER;
    for name in (0..count).map(|index| format!("{prefix}{index}")) {
        let bytes = get(store, space, &name).unwrap();
        remove(store, space, &name);
        deadline = Deadline::after_seconds(0.01);
        put_until(store, space, &name, &bytes, deadline).unwrap();
    }
    while !deadline.has_passed() {
        std::thread::yield_now();
    }
}

#[track_caller]
pub fn assert_sound(store: &Store) {
    assert_eq!(store.verify(|_, _| Ok(())), Ok(Vec::new()));
}

/// Removes everything, and checks that every byte comes back.
#[track_caller]
pub fn assert_space_returns(store: &Store) {
    for space in Space::all() {
        store.remove_all(space, |_, _| true).unwrap();
    }
    store.tidy();
    assert_eq!(store.free_bytes(), store.stats().heap_bytes);
    assert_sound(store);
}

#[derive(Debug, PartialEq, Eq)]
pub enum End {
    Done,
    Failed,
    Killed,
    Stopped,
}

/// A forked process, which is killed when this is dropped.
pub struct Child(Option<libc::pid_t>);

impl Child {
    pub fn spawn(work: impl FnOnce()) -> Self {
        // SAFETY: the child only runs `work` and exits, at the latest by its alarm.
        unsafe {
            let pid = libc::fork();
            assert!(pid >= 0);
            if pid == 0 {
                libc::alarm(600);
                libc::_exit(catch_unwind(AssertUnwindSafe(work)).is_err().into());
            }
            Self(Some(pid))
        }
    }

    pub fn wait(&mut self) -> End {
        let mut status = 0;
        // SAFETY: the pid is our child's.
        unsafe { libc::waitpid(self.0.unwrap(), &raw mut status, libc::WUNTRACED) };
        if libc::WIFSTOPPED(status) {
            return End::Stopped;
        }
        self.0 = None;
        match status {
            0 => End::Done,
            libc::SIGKILL => End::Killed,
            _ => End::Failed,
        }
    }

    pub fn signal(&self, signal: i32) {
        // SAFETY: the pid is our child's, and has not been waited for.
        unsafe { libc::kill(self.0.unwrap(), signal) };
    }

    pub fn kill(&mut self) -> End {
        self.signal(libc::SIGKILL);
        self.wait()
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if self.0.is_some() {
            self.kill();
        }
    }
}

/// Waits in a child for the parent's signal.
pub fn stop_self() {
    // SAFETY: no preconditions.
    unsafe { libc::raise(libc::SIGSTOP) };
}

pub mod spaces {
    use zm_store::Space;

    pub const COUNTED: Space = Space::COUNTED;
    pub const STATE: Space = Space::STATE[0];
    pub const LOCK: Space = Space::LOCKS[0];
    pub const OTHER_LOCK: Space = Space::LOCKS[1];
    pub const CACHE: Space = Space::CACHE[0];
    pub const TOGETHER: Space = Space::TOGETHER;
}
