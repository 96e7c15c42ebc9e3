//! Looking a key up, with guesses once a request has looked up so many that they are worth their megabyte.

use zm_store::{Disturbed, Found, Guesses, Key, Store};

use crate::zend::Local;

const LOOKUPS_BEFORE_GUESSES: u32 = 1 << 16;

static STATE: Local<State> = Local::new(State::Counting(0));

enum State {
    Counting(u32),
    Guessing(Guesses),
}

/// As `Store::try_find`.
#[inline(always)]
pub fn try_find<'s>(store: &'s Store, key: &Key) -> Result<Option<Found<'s>>, Disturbed> {
    STATE.with(
        #[inline(always)]
        |state| {
            match state {
                State::Guessing(guesses) => guesses.prefetch(store, key),
                State::Counting(LOOKUPS_BEFORE_GUESSES) => start_guessing(state, store),
                State::Counting(lookups) => *lookups += 1,
            }
            let found = store.try_find(key)?;
            if let (State::Guessing(guesses), Some(found)) = (state, &found) {
                guesses.note(key, found);
            }
            Ok(found)
        },
    )
}

#[cold]
fn start_guessing(state: &mut State, store: &Store) {
    *state = State::Guessing(Guesses::new(store));
}

pub fn reset() {
    STATE.set(State::Counting(0));
}
