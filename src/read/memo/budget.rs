//! How much the memo may hold. Large arrays have a budget of their own, so that they and the rest do not compete.

const LARGE_BYTES: usize = 256 << 10;
pub const SMALL_BUDGET: usize = 8 << 20;
/// The budget for large arrays, or so many times the largest if that is more: an old version may still be in use.
const LARGE_BUDGET: usize = 32 << 20;
const LARGEST_COPIES: usize = 3;
/// The fractions of `memory_limit` for each budget, and for large arrays where two versions of one need more.
const SMALL_SHARE: usize = 16;
const LARGE_SHARE: usize = 8;
const MAX_SHARE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Small,
    Large,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    /// What counts toward `memory_limit`.
    pub heap: usize,
    pub total: usize,
}

pub struct Budget {
    /// By `Size`.
    spent: [Cost; 2],
}

impl Size {
    pub fn of_array(bytes: usize) -> Self {
        if bytes < LARGE_BYTES { Self::Small } else { Self::Large }
    }
}

impl Cost {
    pub const NONE: Self = Self { heap: 0, total: 0 };

    /// What all of `size` may cost, where the costliest is `largest`.
    pub fn limit(size: Size, largest: Self, memory_limit: Option<usize>) -> Self {
        let total = match size {
            Size::Small => SMALL_BUDGET,
            Size::Large => LARGE_BUDGET.max(largest.total * LARGEST_COPIES),
        };
        let heap = memory_limit.map_or(total, |limit| match size {
            Size::Small => limit / SMALL_SHARE,
            Size::Large => (largest.heap * 2).clamp(limit / LARGE_SHARE, limit / MAX_SHARE),
        });
        Self { heap, total }
    }

    pub fn is_within(self, limit: Self) -> bool {
        self.heap <= limit.heap && self.total <= limit.total
    }

    pub fn max(self, other: Self) -> Self {
        Self { heap: self.heap.max(other.heap), total: self.total.max(other.total) }
    }

    fn plus(self, other: Self) -> Self {
        Self { heap: self.heap + other.heap, total: self.total + other.total }
    }
}

impl Budget {
    pub const EMPTY: Self = Self { spent: [Cost::NONE; 2] };

    pub fn has_room(&self, size: Size, cost: Cost, limit: Cost) -> bool {
        self.spent[size as usize].plus(cost).is_within(limit)
    }

    pub fn spend(&mut self, size: Size, cost: Cost) {
        self.spent[size as usize] = self.spent[size as usize].plus(cost);
    }

    pub fn refund(&mut self, size: Size, cost: Cost) {
        let spent = &mut self.spent[size as usize];
        spent.heap -= cost.heap;
        spent.total -= cost.total;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MIB: usize = 1 << 20;

    fn cost(heap: usize, total: usize) -> Cost {
        Cost { heap: heap * MIB, total: total * MIB }
    }

    #[test]
    fn the_budgets_are_fractions_of_the_memory_limit() {
        assert_eq!(Cost::limit(Size::Small, cost(1, 1), Some(64 * MIB)), cost(4, 8));
        assert_eq!(Cost::limit(Size::Large, cost(1, 1), Some(64 * MIB)), cost(8, 32));
        assert_eq!(Cost::limit(Size::Large, cost(1, 1), None), cost(32, 32));
    }

    #[test]
    fn a_very_large_array_gets_more_but_a_quarter_at_most() {
        assert_eq!(Cost::limit(Size::Large, cost(6, 20), Some(64 * MIB)), cost(12, 60));
        assert_eq!(Cost::limit(Size::Large, cost(30, 40), Some(64 * MIB)), cost(16, 120));
    }

    #[test]
    fn large_arrays_take_nothing_from_small_ones() {
        let mut budget = Budget::EMPTY;
        budget.spend(Size::Large, cost(4, 8));
        assert!(budget.has_room(Size::Small, cost(4, 8), cost(4, 8)));
        assert!(!budget.has_room(Size::Large, cost(0, 1), cost(4, 8)));
        budget.refund(Size::Large, cost(1, 1));
        assert!(budget.has_room(Size::Large, cost(0, 1), cost(4, 8)));
    }
}
