//! A PHP thread's slot in the table, through its requests and its forks.

use std::io::{PipeReader, PipeWriter, Read};

use zm_store::{Inheritance, Member};

use crate::zend::{Scoped, runtime};

pub struct Membership {
    /// Made at first use, so that a process which never uses the table takes no slot.
    member: Scoped<Option<Member<'static>>>,
    handover: Scoped<Option<Handover>>,
}

/// The pins that a child is about to inherit. The child closes the pipe once it has them itself.
struct Handover {
    inheritance: Inheritance,
    pipe: Option<(PipeReader, PipeWriter)>,
}

impl Membership {
    pub const fn new() -> Self {
        Self { member: Scoped::new(None), handover: Scoped::new(None) }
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

    pub fn end_request(&self) {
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
