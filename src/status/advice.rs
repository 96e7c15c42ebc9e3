//! What counts as a warning. The status page, the command and Prometheus all show this list.

use zm_store::{Stats, Store};

use crate::table::refusals::LastRefusal;
use crate::{persistence, space, warnings};

const EXPUNGE_SECONDS: u64 = 24 * 3600;
const REFUSAL_SECONDS: u64 = 3600;
const STATE_PERCENT: u64 = 70;
const HELD_BACK_PERCENT: u64 = 10;
const SLOTS_PERCENT: u64 = 90;

pub fn warnings(store: Option<&Store>, stats: &Stats, refusal: Option<&LastRefusal>, now: u64) -> Vec<String> {
    let mut all = warnings::all();
    let Some(store) = store else { return all };
    let minutes_since = |time: u64, most| Some(now.saturating_sub(time)).filter(|&age| age < most).map(|age| age / 60);
    let raise = format!("Raise zm_cache.memory (now {} MiB)", stats.total_bytes >> 20);
    all.extend(persistence::takeover::warning(store));
    all.extend(
        persistence::status(store)
            .last_error
            .map(|error| format!("the last save failed: {error}. Check zm_cache.light_cache.persistence_path")),
    );
    all.extend(stats.last_expunge_time.and_then(|time| minutes_since(time, EXPUNGE_SECONDS)).map(|minutes| {
        format!(
            "all APCu entries were emptied {minutes} min ago, as those without a lifetime had filled the table. Raise \
            zm_cache.memory, or set zm_cache.apcu_evict=any if each of your entries can be evicted by itself"
        )
    }));
    all.extend(
        refusal
            .and_then(|last| Some(format!("{} min ago, {}", minutes_since(last.time, REFUSAL_SECONDS)?, last.message))),
    );
    if is_full_of_state(stats) {
        let percent = state_percent(stats);
        all.push(format!(
            "LightCache and WorkerCache take {percent}% of the table, and are never evicted. {raise}, or give their \
            entries a lifetime"
        ));
    }
    if stats.held_back_bytes * 100 >= stats.total_bytes * HELD_BACK_PERCENT {
        let kibibytes = stats.held_back_bytes >> 10;
        all.push(format!(
            "long requests still use {kibibytes} KiB of replaced values. {raise}, or set zm_cache.zero_copy=0"
        ));
    }
    if stats.processes * 100 >= stats.max_processes * SLOTS_PERCENT {
        let (taken, slots) = (stats.processes, stats.max_processes);
        all.push(format!("{taken} of the {slots} slots for processes are taken. {raise} for more slots"));
    }
    all
}

pub fn is_full_of_state(stats: &Stats) -> bool {
    state_percent(stats) >= STATE_PERCENT
}

fn state_percent(stats: &Stats) -> u64 {
    let bytes: u64 = [space::LIGHT, space::WORKER].map(|space| stats.spaces[space.index()].bytes).iter().sum();
    bytes * 100 / stats.total_bytes.max(1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_is_a_warning_for_an_hour_and_an_expunge_for_a_day() {
        let store = Store::anonymous(1 << 20, |_, _, _| {}).unwrap();
        let stats = Stats { last_expunge_time: Some(1000), ..store.stats() };
        let refusal = LastRefusal { time: 1000, message: "a write".into() };
        let after = |seconds: u64| warnings(Some(&store), &stats, Some(&refusal), 1000 + seconds);
        assert_eq!(after(125)[1], "2 min ago, a write");
        assert_eq!([REFUSAL_SECONDS, EXPUNGE_SECONDS].map(|seconds| after(seconds).len()), [1, 0]);
    }
}
