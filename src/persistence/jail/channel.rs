//! A socket pair over which jailed workers send their root folder to their master. The message waits there until the
//! master wants it, which may be after the worker has ended.

use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixDatagram;
use std::path::PathBuf;

use parking_lot::Mutex;
use rustix::fs::{Mode, OFlags};

use crate::persistence::lock;

static SENDER: Mutex<Option<UnixDatagram>> = Mutex::new(None);
/// With the paths of the roots that have come so far.
static RECEIVER: Mutex<Option<(UnixDatagram, Vec<PathBuf>)>> = Mutex::new(None);

/// A control message with one descriptor.
#[repr(C)]
struct Rights {
    head: libc::cmsghdr,
    fd: RawFd,
}

pub fn open() {
    if let Ok((sender, receiver)) = UnixDatagram::pair() {
        *SENDER.lock() = Some(sender);
        *RECEIVER.lock() = Some((receiver, Vec::new()));
    }
}

/// For workers, which must not get hold of each other's roots.
pub fn stop_receiving() {
    if let Some(mut receiver) = RECEIVER.try_lock() {
        *receiver = None;
    }
}

pub fn close() {
    stop_receiving();
    if let Some(mut sender) = SENDER.try_lock() {
        *sender = None;
    }
}

pub fn send_root() -> bool {
    let sender = SENDER.lock();
    let Some(sender) = &*sender else { return false };
    let Ok(root) = rustix::fs::open("/", OFlags::PATH | OFlags::CLOEXEC, Mode::empty()) else { return false };
    let mut rights = Rights::of(root.as_raw_fd());
    // SAFETY: the message points only to `rights`, which outlives the call.
    unsafe { libc::sendmsg(sender.as_raw_fd(), &rights.message(), libc::MSG_DONTWAIT | libc::MSG_NOSIGNAL) >= 0 }
}

pub fn roots() -> Vec<PathBuf> {
    // A fork waits for this, so no worker inherits another's root.
    let _no_fork = lock::held();
    let mut receiver = RECEIVER.lock();
    let Some((socket, paths)) = &mut *receiver else { return Vec::new() };
    for root in std::iter::from_fn(|| receive(socket)) {
        let path = std::fs::read_link(format!("/proc/self/fd/{}", root.as_raw_fd())).ok();
        paths.extend(path.filter(|path| !paths.contains(path)));
    }
    paths.clone()
}

fn receive(socket: &UnixDatagram) -> Option<OwnedFd> {
    let mut rights = Rights::of(-1);
    // SAFETY: the message points only to `rights`. A descriptor that the kernel writes there is new, and ours to close.
    unsafe {
        let flags = libc::MSG_DONTWAIT | libc::MSG_CMSG_CLOEXEC;
        let is_received = libc::recvmsg(socket.as_raw_fd(), &mut rights.message(), flags) >= 0;
        if !is_received || rights.head.cmsg_type != libc::SCM_RIGHTS || rights.fd < 0 {
            return None;
        }
        Some(OwnedFd::from_raw_fd(rights.fd))
    }
}

impl Rights {
    const LEN: usize = size_of::<libc::cmsghdr>() + size_of::<RawFd>();

    fn of(fd: RawFd) -> Self {
        // SAFETY: zeros are a valid head. Its fields differ between C libraries.
        let mut head: libc::cmsghdr = unsafe { std::mem::zeroed() };
        head.cmsg_len = Self::LEN as _;
        head.cmsg_level = libc::SOL_SOCKET;
        head.cmsg_type = libc::SCM_RIGHTS;
        Self { head, fd }
    }

    fn message(&mut self) -> libc::msghdr {
        // SAFETY: zeros are a message without address or data.
        let mut message: libc::msghdr = unsafe { std::mem::zeroed() };
        message.msg_control = std::ptr::from_mut(self).cast();
        message.msg_controllen = Self::LEN as _;
        message
    }
}
