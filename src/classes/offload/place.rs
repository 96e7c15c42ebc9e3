//! Where a manager keeps one key's entry. A subclass may have given it any `OffloadManagerCacheInterface`.

use super::cache::{self, Reading, Writer};
use super::entry::{self, BASE, Content, DECODER, ENCODER, Entry, Lookup, MANAGER_CACHE, NAMESPACE};
use crate::offload::arguments::bytes;
use crate::offload::options::Options;
use crate::offload::parts::{exactly, part};
use crate::zend::{Object, PhpResult, Zval};

#[derive(Clone)]
pub struct Place {
    pub cache: Zval,
    pub key: Zval,
}

impl Place {
    /// The cache, if it has no method overridden.
    #[inline]
    pub fn own_cache(&self) -> Option<&Object> {
        exactly(&self.cache, MANAGER_CACHE.get())
    }

    /// For a call with a namespace of its own. A cache of another class can only be given a longer key.
    #[cold]
    pub fn in_namespace(self, namespace: &Zval) -> PhpResult<Self> {
        let Some(original) = self.own_cache() else {
            return Ok(Self { key: Zval::joined(&[bytes(namespace), bytes(&self.key)]), ..self });
        };
        let cache = MANAGER_CACHE.get().instantiate()?;
        if let Some(copy) = cache.as_object() {
            copy.set(NAMESPACE, namespace.clone());
            for property in [BASE, ENCODER, DECODER] {
                copy.set(property, original.get(property));
            }
        }
        Ok(Self { cache, ..self })
    }

    /// Whether a read would reach none of the program's own caches, which may count their calls.
    pub fn is_built_in(&self) -> bool {
        self.own_cache().is_some_and(|cache| cache.get(BASE).as_object().is_some_and(|base| base.class().is_internal()))
    }

    /// What is cached now, after a task has failed.
    pub fn last_good(&self, options: &Options) -> PhpResult<Option<Entry>> {
        if let Some(cache) = self.own_cache() {
            return entry::read(cache, &self.key, lookup(options, Reading::LastResort));
        }
        let result = self.cache.call_method("get", &[self.key.clone(), options.cache_options.clone()])?;
        if !result.call_method("isFromCache", &[])?.is_truthy() {
            return Ok(None);
        }
        Ok(Some(Entry {
            data: result.call_method("getData", &[])?,
            fresh_until: result.call_method("getExpireTime", &[])?,
        }))
    }

    pub fn take_ticket(&self) -> PhpResult<Option<u32>> {
        let Some(cache) = self.own_cache() else { return Ok(None) };
        cache::take_ticket(&part(cache, BASE)?, &entry::full_key(cache, &self.key))
    }

    pub fn give_back_ticket(&self, ticket: u32) -> PhpResult<()> {
        let Some(cache) = self.own_cache() else { return Ok(()) };
        cache::give_back_ticket(&part(cache, BASE)?, &entry::full_key(cache, &self.key), ticket)
    }

    /// Stores a task's result, and tells whether it did.
    pub fn store(&self, content: Content, ticket: Option<u32>) -> PhpResult<bool> {
        let outcome = if let Some(cache) = self.own_cache() {
            entry::write(cache, &self.key, content, Writer::Task(ticket))
        } else {
            let Content { data, fresh, stale, options } = content;
            self.cache.call_method("set", &[self.key.clone(), data, fresh.into(), stale.into(), options])
        };
        outcome.map(|is_stored| is_stored.is_truthy())
    }
}

#[inline]
pub fn lookup(options: &Options, reading: Reading) -> Lookup<'_> {
    Lookup {
        options: &options.cache_options,
        reading,
        ttl_stale: Some(options.ttl_stale),
        can_do_without: options.stale_if_error,
    }
}
