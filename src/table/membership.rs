//! A PHP thread's slot in the table, through its requests and its forks.

use std::cell::Cell;
use std::io::{PipeReader, PipeWriter, Read};

use zm_store::{Inheritance, Member, Space};

use crate::zend::{Scoped, runtime};

/// After so many reads a request tends the table now and then, at a pace that those reads can pay for.
const READS_OF_A_SCRIPT: u32 = 32_768;
const READS_PER_TENDING: u32 = 4096;

pub struct Membership {
    /// Made at first use, so that a process which never uses the table takes no slot.
    member: Scoped<Option<Member<'static>>>,
    handover: Scoped<Option<Handover>>,
    reads_until_tending: Cell<u32>,
}

/// The pins that a child is about to inherit. The child closes the pipe once it has them itself.
struct Handover {
    inheritance: Inheritance,
    pipe: Option<(PipeReader, PipeWriter)>,
}

impl Membership {
    pub const fn new() -> Self {
        Self {
            member: Scoped::new(None),
            handover: Scoped::new(None),
            reads_until_tending: Cell::new(READS_OF_A_SCRIPT),
        }
    }

    /// None if there is no table.
    #[inline(always)]
    pub fn with<R>(&self, work: impl FnOnce(&mut Member<'static>) -> R) -> Option<R> {
        self.member.with(
            #[inline(always)]
            |member| {
                if member.is_none() {
                    join(member);
                }
                member.as_mut().map(work)
            },
        )
    }

    /// Counts a read of the key with this hash, and tells eviction of a hit.
    #[inline(always)]
    pub fn note_read(&self, space: Space, hash: u32, is_hit: bool) {
        self.with(|member| {
            member.note_read(space, hash, is_hit);
            let left = self.reads_until_tending.get();
            self.reads_until_tending.set(left.checked_sub(1).unwrap_or(READS_PER_TENDING));
            if left == 0 {
                super::tend_in_long_request(member.store());
            }
        });
    }

    pub fn end_request(&self) {
        self.reads_until_tending.set(READS_OF_A_SCRIPT);
        self.member.with(|member| {
            if let Some(member) = member {
                member.end_request();
                super::tend(member.store());
            }
        });
    }

    /// Gives up the slot. False in a signal handler that has interrupted its use.
    pub fn leave(&self) -> bool {
        self.member.try_with(|member| *member = None).is_some()
    }

    /// For a slot that another thread took, such as that of the parent process. Only that one can give it up.
    pub fn abandon(&self) {
        self.member.try_with(|member| std::mem::forget(member.take()));
    }

    pub fn before_fork(&self) {
        let inheritance = self.member.try_with(|member| member.as_ref()?.inheritance()).flatten();
        self.handover.set(inheritance.map(|inheritance| Handover { inheritance, pipe: std::io::pipe().ok() }));
    }

    pub fn in_parent(&self) {
        if let Some(Handover { pipe: Some((mut reader, writer)), .. }) = self.handover.take() {
            drop(writer);
            // Ends when the child has pinned, has died, or was never born.
            let _ = reader.read_to_end(&mut Vec::new());
        }
    }

    pub fn in_child(&self) {
        self.abandon();
        let Some(store) = super::mapped() else { return };
        store.after_fork();
        if let Some(handover) = self.handover.take() {
            let Some(child) = Member::inherit(store, &handover.inheritance) else {
                runtime::log("a process ended while it forked, and its child cannot trust the values that it had read");
                std::process::abort();
            };
            self.member.set(Some(child));
        }
    }
}

#[cold]
fn join(member: &mut Option<Member<'static>>) {
    *member = super::store().map(Member::join);
}
