//! The properties that tie an object to one namespace of an origin.

use zm_store::{Store, clock};

use super::copies::Copies;
use super::names;
use super::server::Origin;
use crate::zend::{Class, ClassBuilder, Object, PhpResult, Property, throw};

#[derive(Clone, Copy)]
pub struct Link {
    /// Of the first of the properties.
    position: usize,
    /// The owner does without Redis after the first timeout already, unless it has something to delete or set.
    pub(super) rests: bool,
}

/// What an object has seen of its copies' progress. While it holds, a read need not look at that again.
pub struct Sight {
    pub generation: u64,
    /// The version of the record of progress.
    pub stamp: u64,
    /// By the steady clock, as is the next.
    pub confirmed_us: u64,
    pub trusted_until_us: u64,
}

impl Link {
    pub const PROPERTY_COUNT: usize = 7;

    pub const fn at(position: usize) -> Self {
        Self { position, rests: false }
    }

    pub const fn resting_after_timeouts(self) -> Self {
        Self { rests: true, ..self }
    }

    pub fn declare(self, class: ClassBuilder) -> ClassBuilder {
        let properties: [Property; Self::PROPERTY_COUNT] = [
            self.origin_object(),
            self.namespace(),
            self.local_namespace(),
            self.generation(),
            self.stamp(),
            self.confirmed_at(),
            self.trusted_until(),
        ];
        properties.into_iter().fold(class, |class, property| class.private(property, ()))
    }

    /// `kind` keeps the namespaces of pools and of Offload apart.
    pub fn attach(self, owner: &Object, origin: &Object, kind: &str, namespace: &[u8]) {
        let namespace = [kind.as_bytes(), b":", namespace].concat();
        let local = names::local(Origin::name_of(origin).as_bytes().unwrap_or_default(), &namespace);
        owner.set(self.trusted_until(), ());
        owner.set(self.namespace(), namespace.as_slice());
        owner.set(self.local_namespace(), local.as_slice());
        owner.set(self.origin_object(), origin);
    }

    /// Whether the last `Sight` still holds. Any worker's `clear()` changes the stamp.
    #[inline(always)]
    pub(super) fn is_trusted(self, owner: &Object, store: &'static Store) -> bool {
        let number = |property| owner.get(property).as_int().unwrap_or(0).cast_unsigned();
        if !clock::is_steady_before(number(self.trusted_until())) {
            return false;
        }
        let origin = Origin::new(owner.get(self.origin_object()));
        if origin.is_none_or(|origin| number(self.confirmed_at()) < origin.synced_us()) {
            return false;
        }
        let namespace = owner.get(self.local_namespace());
        let copies = Copies { store, namespace: namespace.as_bytes().unwrap_or_default() };
        store.find(&copies.progress_key()).is_some_and(|record| record.word() == number(self.stamp()))
    }

    pub(super) fn remember(self, owner: &Object, copies: Copies, sight: &Sight) {
        owner.set(self.generation(), names::with_generation(copies.namespace, sight.generation).as_slice());
        owner.set(self.stamp(), sight.stamp.cast_signed());
        owner.set(self.confirmed_at(), sight.confirmed_us);
        owner.set(self.trusted_until(), sight.trusted_until_us);
    }

    /// Why a call through the owner's origin has failed since this was last asked. Null if none has.
    pub fn take_failure(self, owner: &Object) -> PhpResult {
        Ok(self.origin(owner)?.take_failure())
    }

    pub(super) fn origin(self, owner: &Object) -> PhpResult<Origin> {
        Origin::new(owner.get(self.origin_object())).ok_or_else(|| {
            let fault = "has no origin: a constructor was not called, or its state was overwritten";
            throw(Class::error(), format!("{} {fault}", owner.class().name()))
        })
    }

    const fn origin_object(self) -> Property {
        Property::new(self.position, "origin")
    }

    /// As Redis knows it.
    pub(super) const fn namespace(self) -> Property {
        Property::new(self.position + 1, "originNamespace")
    }

    /// As this machine knows it.
    pub const fn local_namespace(self) -> Property {
        Property::new(self.position + 2, "localNamespace")
    }

    /// The namespace in the table of the generation that was last seen.
    pub(super) const fn generation(self) -> Property {
        Property::new(self.position + 3, "copiesNamespace")
    }

    const fn stamp(self) -> Property {
        Property::new(self.position + 4, "progressStamp")
    }

    const fn confirmed_at(self) -> Property {
        Property::new(self.position + 5, "copiesConfirmedAt")
    }

    const fn trusted_until(self) -> Property {
        Property::new(self.position + 6, "copiesTrustedUntil")
    }
}
