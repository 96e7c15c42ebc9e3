//! Whether a read may use the copies, and having them confirmed when it may not.

use std::time::Duration;

use zm_store::clock;

use super::copies::Copies;
use super::link::{Link, Sight};
use super::protocol::Command;
use super::scripts;
use super::trips::{Purpose, Trips};
use super::turn::Turns;
use crate::table;
use crate::zend::{Object, PhpResult};

/// If the worker that confirms the copies has no answer in this time, the others take it for an outage.
const PATIENCE: Duration = Duration::from_secs(1);
const CONFIRM: Command = Command::new(scripts::FETCH, &[], &[]);

/// Where a read gets its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Source {
    CopiesFirst,
    Redis,
    Nowhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Age {
    Fresh,
    /// Still good. They are confirmed a little early, so that the others need not wait meanwhile.
    Due,
    TooOld,
    /// From before `sync()`.
    Unsynced,
}

/// What one read asks of the copies. Times are microseconds by the steady clock.
#[derive(Clone, Copy)]
struct Demand {
    start: u64,
    max_lag: u64,
    synced_at: u64,
}

struct Check<'a> {
    owner: &'a Object,
    link: Link,
    trips: &'a Trips,
    copies: Copies<'a>,
    turns: Turns<'a>,
    demand: Demand,
}

/// With `CopiesFirst`, the owner has been pointed to the generation that it is to read.
#[inline(always)]
pub fn source(owner: &Object, link: Link) -> PhpResult<Source> {
    let is_trusted = table::store().is_some_and(|store| link.is_trusted(owner, store));
    if is_trusted { Ok(Source::CopiesFirst) } else { confirm(owner, link) }
}

#[inline(never)]
fn confirm(owner: &Object, link: Link) -> PhpResult<Source> {
    let trips = Trips::of(owner, link)?;
    let demand =
        Demand { start: clock::steady_us(), max_lag: trips.origin.max_lag_us(), synced_at: trips.origin.synced_us() };
    match (trips.copies(), trips.turns()) {
        (Some(copies), Some(turns)) if demand.max_lag > 0 => {
            Check { owner, link, trips: &trips, copies, turns, demand }.run()
        }
        _ => Ok(Source::Redis),
    }
}

impl Check<'_> {
    fn run(&self) -> PhpResult<Source> {
        let is_answered = match self.look() {
            Age::Fresh => return Ok(Source::CopiesFirst),
            Age::Due | Age::TooOld => self.confirm_for_all()?,
            // The question that another worker has under way is too old as well.
            Age::Unsynced => self.trips.exchange_in_turn(Purpose::Copying, CONFIRM)?.is_some(),
        };
        Ok(match self.look() {
            Age::Fresh | Age::Due => Source::CopiesFirst,
            _ if is_answered => Source::Redis,
            _ => {
                self.trips.note_outage(self.turns);
                Source::Nowhere
            }
        })
    }

    /// One worker asks, and the others wait for it if they must. False if Redis cannot be used.
    fn confirm_for_all(&self) -> PhpResult<bool> {
        let was_in_outage = self.turns.is_in_outage();
        let turn = self.trips.turn_to_read(self.turns);
        if turn.is_none() {
            if self.are_copies_good() {
                return Ok(true);
            }
            if !was_in_outage && !self.turns.wait(PATIENCE)? {
                self.trips.note_failure("another worker has had no answer for a second", PATIENCE);
            }
            if self.turns.is_in_outage() {
                return Ok(false);
            }
            if self.are_copies_good() {
                return Ok(true);
            }
        }
        Ok(self.trips.exchange(Purpose::Copying, CONFIRM)?.is_some())
    }

    fn are_copies_good(&self) -> bool {
        matches!(self.look(), Age::Fresh | Age::Due)
    }

    /// Also points the owner to the copies that it has seen.
    fn look(&self) -> Age {
        let Some((progress, stamp)) = self.copies.stamped_progress() else { return Age::TooOld };
        let Some(confirmed_us) = progress.confirmed_us() else { return Age::TooOld };
        let trusted_until_us = self.demand.due_us(confirmed_us);
        let sight = Sight { generation: progress.generation, stamp, confirmed_us, trusted_until_us };
        self.link.remember(self.owner, self.copies, &sight);
        self.demand.age(confirmed_us)
    }
}

impl Demand {
    fn age(self, confirmed_us: u64) -> Age {
        if confirmed_us < self.synced_at {
            Age::Unsynced
        } else if self.start < self.due_us(confirmed_us) {
            Age::Fresh
        } else if self.start < confirmed_us + self.max_lag {
            Age::Due
        } else {
            Age::TooOld
        }
    }

    fn due_us(self, confirmed_us: u64) -> u64 {
        confirmed_us + self.max_lag - self.max_lag / 10
    }
}

#[cfg(test)]
mod tests {
    use super::{Age, Demand};

    #[test]
    fn copies_are_due_in_the_last_tenth_of_their_time() {
        let age_at = |start| Demand { start, max_lag: 100, synced_at: 0 }.age(1000);
        assert_eq!([1089, 1090, 1099, 1100].map(age_at), [Age::Fresh, Age::Due, Age::Due, Age::TooOld]);
    }

    #[test]
    fn a_confirmation_from_before_sync_does_not_count() {
        let demand = Demand { start: 1010, max_lag: 100, synced_at: 1005 };
        assert_eq!([1004, 1005].map(|confirmed_us| demand.age(confirmed_us)), [Age::Unsynced, Age::Fresh]);
    }
}
