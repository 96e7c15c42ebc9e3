//! The thread that saves every `auto_save_interval`, however busy or idle PHP is. It never calls PHP.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::JoinHandle;
use std::time::Duration;

use zm_store::{Store, clock};

use super::control;
use super::session::Occasion;
use super::shared::Number;
use crate::zend::threads;

/// Another process may change the interval at any time.
const LONGEST_NAP_MS: u64 = 1000;
const SHORTEST_NAP_MS: u64 = 50;

pub struct Timer {
    is_cancelled: Arc<AtomicBool>,
    thread: JoinHandle<()>,
}

impl Timer {
    pub fn start(store: Arc<Store>) -> std::io::Result<Self> {
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_cancelled);
        Ok(Self { is_cancelled, thread: threads::spawn("zm_cache saver", move || run(&store, &flag))? })
    }

    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }

    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
        self.thread.thread().unpark();
    }

    /// Waits for a save that is under way.
    pub fn stop(self) {
        self.cancel();
        let _ = self.thread.join();
    }
}

fn run(store: &Store, is_cancelled: &AtomicBool) {
    // A forked child may be about to run another program, or to drop its privileges.
    let mut nap = LONGEST_NAP_MS;
    loop {
        std::thread::park_timeout(Duration::from_millis(nap.clamp(SHORTEST_NAP_MS, LONGEST_NAP_MS)));
        if is_cancelled.load(Relaxed) {
            return;
        }
        let interval = control::interval(store).unwrap_or(0).saturating_mul(1000);
        let start = Number::IntervalStart.get(store);
        let now = clock::now_ms();
        // The clock may have been set back.
        nap = if interval == 0 { LONGEST_NAP_MS } else { interval.saturating_sub(now.abs_diff(start)) };
        // Of the table's timers, the one that starts the next interval saves.
        if nap == 0 && Number::IntervalStart.swap(store, start, now) {
            control::save_on(store, Occasion::Routine).print();
        }
    }
}
