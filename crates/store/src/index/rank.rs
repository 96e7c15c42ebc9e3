//! The order in which entries give way.

use super::value::Form;
use crate::clock::Deadline;
use crate::space::Space;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    /// Nothing is lost with it.
    Image,
    /// Cache, which is evicted by how it is used.
    Plain,
    /// Cache that is probably a lock or a count. It is passed over, unless there is much of it.
    Guarded,
    /// An entry of `Space::TOGETHER` without a deadline. It goes only when that whole space does.
    Held,
    /// Never evicted.
    State,
}

impl Rank {
    pub const ALL: [Self; 5] = [Self::Image, Self::Plain, Self::Guarded, Self::Held, Self::State];

    #[inline(always)]
    pub fn of(space: Space, form: Form) -> Self {
        if space.is_state() {
            Self::State
        } else if space == Space::TOGETHER && form.deadline() == Deadline::NEVER {
            Self::Held
        } else if space == Space::IMAGE {
            Self::Image
        } else if form.is_guarded() {
            Self::Guarded
        } else {
            Self::Plain
        }
    }
}
