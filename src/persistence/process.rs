//! This process's part in persistence, from start-up through forks to shutdown.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};

use rustix::process::{Pid, geteuid, getpid, getppid};
use zm_store::Store;

use super::control::{self, note_server};
use super::session::Occasion;
use super::shared::{Number, Target};
use super::timer::Timer;
use super::{jail, lock};
use crate::settings::Settings;
use crate::table;
use crate::zend::{Scoped, per_thread, runtime};

const SERVER_SAPIS: [&[u8]; 5] = [b"fpm-fcgi", b"apache2handler", b"cli-server", b"litespeed", b"frankenphp"];

/// Taken before `lock::held`.
static PROCESS: Mutex<Option<Process>> = Mutex::new(None);
static HAS_SERVED: AtomicBool = AtomicBool::new(false);
// A child would find these locked for ever if another thread had them as it was forked.
per_thread!(static HELD_DURING_FORK: Scoped<Option<(Locked, lock::Held)>> = Scoped::new(None));

type Locked = MutexGuard<'static, Option<Process>>;

#[expect(clippy::struct_excessive_bools, reason = "independent facts")]
struct Process {
    /// None while a command has not used the table.
    store: Option<Arc<Store>>,
    /// There was a path at the start.
    had_path: bool,
    /// A relative may give the table a path, and leave the last save to this process.
    has_forked: bool,
    pid: Pid,
    /// None in the process that opened the table.
    parent: Option<Pid>,
    is_server_sapi: bool,
    /// This process or one that it descends from is a Swoole server.
    is_swoole_server: bool,
    default_interval: u64,
    timer: Option<Timer>,
}

impl Process {
    fn is_server(&self) -> bool {
        self.is_server_sapi || self.is_swoole_server
    }
}

fn process() -> Locked {
    PROCESS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start(settings: &Settings) {
    start_dormant(settings);
    resume();
}

/// Loads the file, but keeps no hold on the table until `resume`.
pub fn start_dormant(settings: &Settings) {
    let Ok(store) = table::shared() else { return };
    let is_server_sapi = SERVER_SAPIS.contains(&runtime::sapi_name());
    HAS_SERVED.store(false, Release);
    jail::start(&store, is_server_sapi && geteuid().is_root());

    // A table that outlives its processes keeps what `init()` chose, and is not loaded twice.
    let present = Target::get(&store);
    if present.as_ref().is_none_or(|present| present.chosen_by.is_none())
        && let Some(target) = settings.persistence_path.as_ref().and_then(|path| control::target_at(path, None))
    {
        control::set_interval(&store, settings.auto_save_interval);
        jail::note_route(&store, &target);
        if present.as_ref() != Some(&target) || !Number::IsLoaded.is_set(&store) {
            let report = control::load(&store, &target, settings.shm_path.is_some());
            for message in report.messages() {
                runtime::warn_at_startup(&message);
            }
        }
    }
    *process() = Some(Process {
        store: None,
        had_path: control::has_path(&store),
        has_forked: false,
        pid: getpid(),
        parent: None,
        is_server_sapi,
        is_swoole_server: false,
        default_interval: settings.auto_save_interval,
        timer: None,
    });
}

pub fn resume() {
    let store = table::shared().ok();
    if let Some(process) = process().as_mut() {
        process.store = store;
    }
    if let Err(error) = take_part() {
        runtime::log(&error);
    }
}

/// To be called when the table may have got a path or an interval. Without them nothing runs.
pub fn take_part() -> Result<(), String> {
    let mut process = process();
    let Some(process) = process.as_mut() else { return Ok(()) };
    let Some(store) = process.store.clone().filter(|store| control::has_path(store)) else { return Ok(()) };
    if process.is_server() {
        note_server(&store);
    }
    jail::announce(&store);
    let interval = control::interval(&store).unwrap_or(process.default_interval);
    control::set_interval(&store, interval);
    if interval != 0 && process.timer.as_ref().is_none_or(Timer::is_cancelled) {
        if let Some(cancelled) = process.timer.take() {
            cancelled.stop();
        }
        let timer = Timer::start(store);
        process.timer = Some(timer.map_err(|error| format!("cannot start saving automatically: {error}"))?);
    }
    Ok(())
}

pub fn begin_request() {
    if !HAS_SERVED.load(Acquire) {
        begin_first_request();
    }
}

#[cold]
fn begin_first_request() {
    let process = process();
    // Another thread may have been first.
    if let Some(process) = process.as_ref().filter(|_| !HAS_SERVED.load(Acquire))
        && process.is_server_sapi
        && process.parent.is_some()
        && let Some(store) = &process.store
    {
        // This is a worker, not a master that has gone into the background.
        if let Some(timer) = &process.timer {
            timer.cancel();
        }
        jail::stop_receiving();
        if let Some(target) = Target::get(store) {
            Number::WorkerUser.swap(store, 0, geteuid().as_raw().into());
            load_inside_jail(store, &target);
            jail::announce(store);
        }
    }
    HAS_SERVED.store(true, Release);
}

/// A path in php.ini that only exists inside a pool's `chroot` is taken as if a worker had given it to `init()`.
fn load_inside_jail(store: &Store, target: &Target) {
    if jail::is_meant_inside(store, target) {
        let inside = Target { chosen_by: Some(geteuid().as_raw()), jail: jail::current(), path: target.path.clone() };
        control::load(store, &inside, true).print();
    }
}

/// FPM's master also comes here before it executes itself anew, once its workers have ended.
pub fn stop() {
    // A signal handler may have interrupted its use.
    let process = match PROCESS.try_lock() {
        Ok(mut process) => process.take(),
        Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner().take(),
        Err(TryLockError::WouldBlock) => None,
    };
    let Some(process) = process else { return };
    let occasion = if process.is_server() { Occasion::Routine } else { Occasion::Parting };
    let Process { store, had_path, has_forked, pid, parent, timer, .. } = process;
    // A fork that ran no handlers leaves the parent's record here.
    if pid != getpid() {
        return std::mem::forget(timer);
    }
    if let Some(timer) = timer {
        timer.stop();
    }
    let wake = || if had_path || has_forked { table::shared().ok() } else { None };
    let Some(store) = store.or_else(wake) else { return };
    let number = |pid: Pid| pid.as_raw_pid().cast_unsigned().into();
    if parent.is_none() && control::has_path(&store) {
        let _ = Number::Departed.set(&store, number(pid));
    }
    // A worker leaves the save to its parent, if that is still to come and can find the file.
    let is_gone = |parent| getppid() != Some(parent) || Number::Departed.get(&store) == number(parent);
    if parent.is_none_or(is_gone) || !jail::announce(&store) {
        control::save_on(&store, occasion).print();
    }
    jail::close();
}

pub fn before_fork() {
    let is_swoole_server = runtime::running_class().ends_with("Swoole\\Server");
    let had_path = process().as_ref().is_some_and(|process| process.had_path);
    // A parent saves what its children write, unless they are about to become other programs.
    if is_swoole_server || (had_path && runtime::running_function() != "proc_open") {
        table::wake_quietly();
    }
    let mut process = process();
    let held = lock::held();
    if let Some(process) = process.as_mut() {
        process.has_forked = true;
        process.is_swoole_server |= is_swoole_server;
        if let Some(store) = process.store.as_ref().filter(|store| is_swoole_server && control::has_path(store)) {
            note_server(store);
        }
    }
    HELD_DURING_FORK.get().set(Some((process, held)));
}

pub fn in_parent() {
    HELD_DURING_FORK.get().take();
}

/// Any child of a script may outlive it, but a server's only lasting one is the master that it puts in the background.
pub fn in_child() {
    let Some((mut process, mut held)) = HELD_DURING_FORK.get().take() else { return };
    held.clear();
    drop(held);
    let Some(process) = process.as_mut() else { return };
    let may_last = !process.is_server_sapi || process.parent.is_none();
    process.parent = Some(process.pid);
    process.pid = getpid();
    HAS_SERVED.store(false, Release);
    // The thread itself has stayed with the parent.
    if process.timer.take().map(std::mem::forget).is_some() && may_last {
        process.timer = process.store.clone().and_then(|store| Timer::start(store).ok());
    }
}
