//! The manager's options. Null means the default, and names that are not ours are left for subclasses.

use super::arguments::{bytes, to_text};
use super::time::Seconds;
use crate::errors::invalid_argument;
use crate::zend::{Array, OwnedArray, PhpResult, Thrown, View, Zval};

pub const TTL_FRESH: &str = "ttl_fresh";
pub const TTL_STALE: &str = "ttl_stale";
pub const SINGLE_FLIGHT: &str = "single_flight";

#[expect(clippy::struct_excessive_bools, clippy::struct_field_names, reason = "each field is an option")]
pub struct Options {
    pub ttl_fresh: Seconds,
    pub ttl_stale: Seconds,
    pub exclusive: bool,
    pub background: bool,
    pub background_timeout: Seconds,
    pub background_release_lock: bool,
    pub cache_options: Zval,
    /// A string, or null for none.
    pub namespace: Zval,
    pub force: bool,
    pub single_flight: bool,
    pub stale_if_error: bool,
}

impl Default for Options {
    #[inline]
    fn default() -> Self {
        Self {
            ttl_fresh: Seconds::ZERO,
            ttl_stale: Seconds::whole(5),
            exclusive: true,
            background: true,
            background_timeout: Seconds::whole(5),
            background_release_lock: true,
            cache_options: Zval::empty_array(),
            namespace: Zval::NULL,
            force: false,
            single_flight: false,
            stale_if_error: false,
        }
    }
}

impl Options {
    pub const NAMES: [&str; 11] = [
        TTL_FRESH,
        TTL_STALE,
        "exclusive",
        "background",
        "background_timeout",
        "background_release_lock",
        "cache_options",
        "namespace",
        "force",
        SINGLE_FLIGHT,
        "stale_if_error",
    ];

    #[inline(always)]
    pub fn parse(given: &Zval) -> PhpResult<Self> {
        let mut options = Self::default();
        if let Some(given) = given.as_array() {
            options.apply(given)?;
        }
        Ok(options)
    }

    pub fn apply(&mut self, given: &Array) -> PhpResult<()> {
        for (name, value) in given.iter() {
            if let Some(name) = name.as_string()
                && !value.is_null()
            {
                self.set(name.bytes(), value)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn set(&mut self, name: &[u8], value: Zval) -> PhpResult<()> {
        let wrong = |expected| wrong_type(name, expected, &value);
        let flag = || match value.view() {
            View::Bool(flag) => Ok(flag),
            View::Int(int @ (0 | 1)) => Ok(int == 1),
            _ => Err(wrong("bool")),
        };
        match name {
            b"ttl_fresh" => self.ttl_fresh = Seconds::parse(&value, "option ttl_fresh")?,
            b"ttl_stale" => self.ttl_stale = Seconds::parse(&value, "option ttl_stale")?,
            b"exclusive" => self.exclusive = flag()?,
            b"background" => self.background = flag()?,
            b"background_timeout" => self.background_timeout = Seconds::parse(&value, "option background_timeout")?,
            b"background_release_lock" => self.background_release_lock = flag()?,
            b"cache_options" if value.as_array().is_none() => return Err(wrong("array")),
            b"cache_options" => self.cache_options = value,
            b"namespace" => self.namespace = to_text(&value)?.ok_or_else(|| wrong("string"))?,
            b"force" => self.force = flag()?,
            b"single_flight" => self.single_flight = flag()?,
            b"stale_if_error" => self.stale_if_error = flag()?,
            _ => {}
        }
        Ok(())
    }

    #[inline]
    pub fn uses_cache(&self) -> bool {
        !(self.ttl_fresh + self.ttl_stale).is_zero()
    }

    /// `<namespace><key><suffix>`
    pub fn lock_name(&self, key: &Zval, suffix: &str) -> Zval {
        Zval::joined(&[bytes(&self.namespace), bytes(key), suffix.as_bytes()])
    }

    pub fn to_array(&self) -> Zval {
        let values: [Zval; Self::NAMES.len()] = [
            self.ttl_fresh.into(),
            self.ttl_stale.into(),
            self.exclusive.into(),
            self.background.into(),
            self.background_timeout.into(),
            self.background_release_lock.into(),
            self.cache_options.clone(),
            bytes(&self.namespace).into(),
            self.force.into(),
            self.single_flight.into(),
            self.stale_if_error.into(),
        ];
        let mut array = OwnedArray::new();
        for (name, value) in Self::NAMES.into_iter().zip(values) {
            array.set(name, value);
        }
        array.into()
    }
}

#[cold]
fn wrong_type(name: &[u8], expected: &str, value: &Zval) -> Thrown {
    invalid_argument(format!("option {} must be of type {expected}, {} given", name.escape_ascii(), value.type_name()))
}
