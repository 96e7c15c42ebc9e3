//! Checking every invariant of the index, and that it and the heap agree.

use std::collections::HashSet;
use std::sync::atomic::Ordering::Relaxed;

use super::Index;
use super::deadlines::GROUP_BUCKETS;
use super::entry::Entry;
use super::key::Key;
use super::stripe::Stripe;
use super::usage::Recount;
use super::value::{Listed, Value};
use crate::error::WriteError;
use crate::space::Space;
use crate::units::Position;

type CheckValue<'a> = &'a dyn Fn(Space, Value) -> Result<(), String>;

/// The used blocks, each of which must be named exactly once.
struct Ledger {
    blocks: Vec<Position>,
    named: Vec<bool>,
}

impl Ledger {
    fn name(&mut self, block: Position, by: &str) -> Result<(), String> {
        let index =
            self.blocks.binary_search(&block).map_err(|_| format!("{by} names {block}, which is no used block"))?;
        if std::mem::replace(&mut self.named[index], true) {
            return Err(format!("{by} names block {block}, which has another owner"));
        }
        Ok(())
    }
}

impl Index {
    /// The caller is the janitor, and has no claim.
    pub fn verify(&self, check_value: CheckValue) -> Result<Vec<String>, WriteError> {
        let stripes = (0..self.stripe_count()).map(|number| self.lock_stripe(number)).collect::<Result<Vec<_>, _>>()?;
        let heap = self.heap.lock()?;
        let mut ledger = match heap.audit() {
            Ok(blocks) => Ledger { named: vec![false; blocks.len()], blocks },
            Err(fault) => return Ok(vec![fault]),
        };
        let mut faults = Vec::new();
        for (number, stripe) in stripes.iter().enumerate() {
            let outcome = self.verify_stripe(number, stripe, &mut ledger, &mut faults, check_value);
            faults.extend(outcome.err());
        }
        for entry in self.retired.iter(&heap) {
            if let Err(fault) = ledger.name(entry, "the retired list") {
                faults.push(fault);
                break;
            }
        }
        let leaked = ledger.named.iter().filter(|named| !**named).count();
        if leaked != 0 {
            faults.push(format!("{leaked} used blocks have no owner"));
        }
        if self.tables.stripes.iter().map(|stripe| stripe.quota.load(Relaxed)).sum::<u32>() != self.quota() {
            faults.push("the total of counted entries is not the sum of the stripes".into());
        }
        Ok(faults)
    }

    /// A damaged entry is added to `faults`. An error means that the rest of the stripe cannot be trusted.
    fn verify_stripe(
        &self,
        number: usize,
        stripe: &Stripe,
        ledger: &mut Ledger,
        faults: &mut Vec<String>,
        check_value: CheckValue,
    ) -> Result<(), String> {
        let state = &self.tables.stripes[number];
        if let Some(spare) = state.spare.get() {
            ledger.name(spare, "a stripe's spare")?;
        }
        let mut recount = Recount::default();
        let mut keys = HashSet::new();
        for bucket in self.buckets_of(number) {
            for entry in self.chain(self.first_in(bucket)) {
                ledger.name(entry.position(), "the index")?;
                let space = entry.label().space();
                let current = stripe.current(entry);
                let Listed { namespace, name, .. } = current.listed();
                let checked = self.verify_entry(entry, namespace, name, bucket).map_err(String::from).and_then(|()| {
                    let is_new = keys.insert((space, namespace, name));
                    if is_new { check_value(space, current.value()) } else { Err("its key is there twice".into()) }
                });
                faults.extend(checked.err().map(|fault| format!("entry {}: {fault}", entry.position())));
                recount.add(entry);
            }
        }
        if recount != state.tally.get()
            || state.tally.of_space(Space::COUNTED).entries != state.quota.load(Relaxed)
            || state.outgoing.get().is_some()
        {
            return Err(format!("the records of stripe {number} do not match its entries"));
        }
        Ok(())
    }

    fn verify_entry(&self, entry: Entry, namespace: &[u8], name: &[u8], bucket: usize) -> Result<(), &'static str> {
        let key = match entry.label().space() {
            Space::IMAGE => Key::with_hash(Space::IMAGE, name, entry.label().hash()),
            space => self.key(space, namespace, name),
        };
        let is_recorded = |ms| self.deadlines().is_due(bucket / GROUP_BUCKETS, ms);
        if !entry.is_in_bounds(self.memory) {
            return Err("its lengths do not match its block");
        }
        if key.label != entry.label() || self.bucket_of(key.hash()) != bucket {
            return Err("its key does not match its hash or bucket");
        }
        if !entry.form().deadline().unix_ms().is_none_or(is_recorded) {
            return Err("its deadline is earlier than its group records");
        }
        if key.space == Space::IMAGE && !self.tables.image_hints.has(bucket) {
            return Err("its bucket has no hint of an image");
        }
        Ok(())
    }
}
