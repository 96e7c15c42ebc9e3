//! Checking every invariant of the segment.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;

use crate::entry::Entry;
use crate::expiry::is_due;
use crate::layout::GROUP_BUCKETS;
use crate::{Current, Space, Store, Value, WriteError};

/// The used blocks, each of which must be named exactly once.
struct Ledger {
    blocks: Vec<u32>,
    named: Vec<bool>,
}

impl Ledger {
    fn name(&mut self, block: u32, by: &str) -> Result<(), String> {
        let index =
            self.blocks.binary_search(&block).map_err(|_| format!("{by} names {block}, which is no used block"))?;
        if std::mem::replace(&mut self.named[index], true) {
            return Err(format!("{by} names block {block}, which has another owner"));
        }
        Ok(())
    }
}

impl Store {
    /// Lists the broken invariants, with `check_value` judging each value. Writers wait meanwhile; readers do not.
    pub fn verify(&self, check_value: impl Fn(Space, Value) -> Result<(), String>) -> Vec<String> {
        self.verify_locked(&check_value).unwrap_or_else(|error| vec![error.to_string()])
    }

    fn verify_locked(
        &self,
        check_value: &dyn Fn(Space, Value) -> Result<(), String>,
    ) -> Result<Vec<String>, WriteError> {
        // The kernel frees up to 2,048 robust mutexes of a dead thread, which bounds the number of stripes.
        let _janitor = self.lock_janitor()?;
        let _stripes = (0..self.stripes.len()).map(|index| self.lock_stripe(index)).collect::<Result<Vec<_>, _>>()?;
        let heap = self.lock_heap()?;
        let mut ledger = match heap.audit() {
            Ok(blocks) => Ledger { named: vec![false; blocks.len()], blocks },
            Err(fault) => return Ok(vec![fault]),
        };
        let stripes = 0..self.stripes.len();
        let mut faults: Vec<_> =
            stripes.filter_map(|index| self.verify_stripe(index, &mut ledger, check_value).err()).collect();
        let mut retired = self.chain(heap.state.retired.first.load(Relaxed));
        faults.extend(retired.try_for_each(|entry| ledger.name(entry.at, "the retired list")).err());
        let leaked = ledger.named.iter().filter(|named| !**named).count();
        if leaked != 0 {
            faults.push(format!("{leaked} used blocks have no owner"));
        }
        if self.stripes.iter().map(|stripe| stripe.quota.load(Relaxed)).sum::<u32>() != heap.state.quota.load(Relaxed) {
            faults.push("the total of LightCache entries is not the sum of the stripes".into());
        }
        Ok(faults)
    }

    fn verify_stripe(
        &self,
        index: usize,
        ledger: &mut Ledger,
        check_value: &dyn Fn(Space, Value) -> Result<(), String>,
    ) -> Result<(), String> {
        let state = &self.stripes[index];
        if let spare @ 1.. = state.spare.load(Relaxed) {
            ledger.name(spare, "a stripe's spare")?;
        }
        let (mut entries, mut units, mut keys) = ([0; Space::COUNT], [0; Space::COUNT], HashSet::new());
        for bucket in self.buckets_of(index) {
            for entry in self.chain(self.buckets[bucket].begin_read().first()) {
                ledger.name(entry.at, "the index")?;
                let space = entry.label().space();
                let checked = self.verify_entry(entry, bucket).and_then(|key| {
                    if keys.insert((space, key)) {
                        check_value(space, Current(entry).value())
                    } else {
                        Err("its key is there twice".into())
                    }
                });
                checked.map_err(|fault| format!("entry {}: {fault}", entry.at))?;
                entries[space as usize] += 1;
                units[space as usize] += entry.units();
            }
        }
        if entries != state.entries.each_ref().map(|count| count.load(Relaxed))
            || units != state.units.each_ref().map(|sum| sum.load(Relaxed))
            || entries[Space::Light as usize] != state.quota.load(Relaxed)
            || state.outgoing.load(Relaxed) != 0
        {
            return Err(format!("the records of stripe {index} do not match its entries"));
        }
        Ok(())
    }

    fn verify_entry<'s>(&self, entry: Entry<'s>, bucket: usize) -> Result<(&'s [u8], &'s [u8]), String> {
        if !entry.fits_its_block() {
            return Err("its lengths do not match its block".into());
        }
        // SAFETY: the entry is linked, its stripe is locked, and its key lies within its block.
        let (name, namespace) = unsafe { entry.key_parts() };
        let key = self.key_in(entry.label().space(), namespace, name);
        if key.label != entry.label() || self.bucket_index(key.hash()) != bucket {
            return Err("its key does not match its hash or bucket".into());
        }
        if entry.form().deadline().unix_ms().is_some_and(|ms| !is_due(&self.earliest[bucket / GROUP_BUCKETS], ms)) {
            return Err("its deadline is earlier than its group records".into());
        }
        Ok((name, namespace))
    }
}
