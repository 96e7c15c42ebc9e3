//! All that Offload remembers during one PHP request. It holds no PHP value, and is dropped when the request ends.

use hashbrown::HashMap;

pub struct OffloadState {
    /// The tasks that others may be waiting for, by their job's id.
    flights: Option<HashMap<u32, Flight>>,
    /// The ids of the managers whose drain at shutdown is still to come.
    pub enlisted: Vec<u32>,
    /// A manager's id for each such drain that has begun.
    pub drained: Vec<u32>,
}

/// Where a `single_flight` task runs, or where a caller would wait for one.
#[derive(Clone, Copy)]
pub struct Flight {
    pub name_hash: u64,
    pub coroutine: Option<i64>,
    pub fiber: usize,
    pub is_deferred: bool,
}

impl OffloadState {
    pub const fn new() -> Self {
        Self { flights: None, enlisted: Vec::new(), drained: Vec::new() }
    }

    pub fn begin_flight(&mut self, job_id: u32, flight: Flight) {
        self.flights.get_or_insert_default().insert(job_id, flight);
    }

    pub fn defer_flight(&mut self, job_id: u32) {
        if let Some(flight) = self.flights.as_mut().and_then(|flights| flights.get_mut(&job_id)) {
            flight.is_deferred = true;
        }
    }

    pub fn end_flight(&mut self, job_id: u32) {
        if let Some(flights) = &mut self.flights {
            flights.remove(&job_id);
        }
    }

    pub fn is_any_flight_stalled_by(&self, caller: Flight) -> bool {
        self.flights.iter().flatten().any(|(_, flight)| flight.is_stalled_by(caller))
    }
}

impl Flight {
    /// Whether `caller` could, by waiting, come to wait for itself. Sleeping stops all but other coroutines. That is
    /// harmless to a task for another key that called the sleeper: its waiters need the sleeper's result anyway.
    fn is_stalled_by(self, caller: Self) -> bool {
        let runs_on = self.coroutine.zip(caller.coroutine).is_some_and(|(own, callers)| own != callers);
        !runs_on && (self.name_hash == caller.name_hash || self.fiber != caller.fiber || self.is_deferred)
    }
}

#[cfg(test)]
mod tests {
    use super::Flight;

    const TASK: Flight = Flight { name_hash: 1, coroutine: None, fiber: 0, is_deferred: false };
    const OTHER_KEY: Flight = Flight { name_hash: 2, ..TASK };

    #[test]
    fn a_task_may_wait_for_another_key_but_not_for_its_own() {
        assert!(!TASK.is_stalled_by(OTHER_KEY));
        assert!(TASK.is_stalled_by(TASK));
    }

    #[test]
    fn sleeping_stops_a_deferred_and_another_fiber() {
        assert!(Flight { is_deferred: true, ..TASK }.is_stalled_by(OTHER_KEY));
        assert!(Flight { fiber: 1, ..TASK }.is_stalled_by(OTHER_KEY));
    }

    #[test]
    fn another_coroutine_runs_on() {
        assert!(!Flight { coroutine: Some(1), ..TASK }.is_stalled_by(Flight { coroutine: Some(2), ..TASK }));
    }
}
