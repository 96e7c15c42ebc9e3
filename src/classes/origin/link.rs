//! The properties that tie an object to one namespace of an origin.

use zm_store::clock;

use super::redis_origin::Origin;
use crate::zend::{Class, ClassBuilder, Object, PhpResult, Property, Zval, throw};

#[derive(Clone, Copy)]
pub struct Link {
    origin: Property,
    namespace: Property,
    /// By the steady clock: until then the copies need no confirming, and the table need not be asked whether they do.
    trusted_until: Property,
}

impl Link {
    pub const PROPERTY_COUNT: usize = 3;

    pub const fn at(position: usize) -> Self {
        Self {
            origin: Property::new(position, "origin"),
            namespace: Property::new(position + 1, "originNamespace"),
            trusted_until: Property::new(position + 2, "copiesTrustedUntil"),
        }
    }

    pub fn declare(self, class: ClassBuilder) -> ClassBuilder {
        class.private(self.origin, ()).private(self.namespace, ()).private(self.trusted_until, ())
    }

    /// `kind` keeps the namespaces of pools and of Offload apart.
    pub fn attach(self, owner: &Object, origin: &Object, kind: &str, namespace: &[u8]) {
        owner.set(self.trusted_until, ());
        owner.set(self.namespace, Zval::joined(&[kind.as_bytes(), b":", namespace]));
        owner.set(self.origin, origin);
    }

    #[inline(always)]
    pub(super) fn is_trusted(self, owner: &Object) -> bool {
        owner.get(self.trusted_until).as_int().is_some_and(|until| clock::is_steady_before(until.cast_unsigned()))
    }

    pub(super) fn trust_until(self, owner: &Object, moment: u64) {
        owner.set(self.trusted_until, moment);
    }

    #[inline(always)]
    pub(super) fn namespace(self, owner: &Object) -> Zval {
        owner.get(self.namespace)
    }

    pub(super) fn origin(self, owner: &Object) -> PhpResult<Origin> {
        Origin::new(owner.get(self.origin)).ok_or_else(|| {
            let fault = "has no origin: a constructor was not called, or its state was overwritten";
            throw(Class::error(), format!("{} {fault}", owner.class().name()))
        })
    }
}
