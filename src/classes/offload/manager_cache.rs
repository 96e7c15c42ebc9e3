//! `Aol\Offload\OffloadManagerCache`: entries of `[$data, $fresh_until]`, encoded, under `<namespace><key>`.

use super::cache::{self, Reading};
use super::{encoders, expiry_note, result};
use crate::offload::arguments::{self, bytes};
use crate::offload::parts::{attempt, element, elements, exactly, is_nothing, list, part};
use crate::offload::time::{self, Seconds};
use crate::value;
use crate::zend::{Call, ClassBuilder, ClassCell, Object, OwnedArray, PhpResult, Property, Zval, method, serializer};

static CLASS: ClassCell = ClassCell::new();

const BASE: Property = Property::new(0, "cache");
const NAMESPACE: Property = Property::new(1, "namespace");
/// Null until it is asked for or set: the standard one.
const ENCODER: Property = Property::new(2, "encoder");
const DECODER: Property = Property::new(3, "decoder");

/// The elements of an entry.
const DATA: i64 = 0;
const FRESH_UNTIL: i64 = 1;

const SET: &str = "set($key, $data, $ttl_fresh_seconds, $ttl_stale_seconds, array $options = [])";

pub fn register() {
    let methods = [method!(cache::GET), method!(cache::GET_MANY), method!(SET), method!(cache::DELETE)];
    let interface = ClassBuilder::interface("Aol\\Offload\\OffloadManagerCacheInterface", &methods).finish();
    let methods = [
        method!("__construct(Aol\\Offload\\Cache\\OffloadCacheInterface $cache, $namespace = '')", construct),
        method!(cache::GET, |call: &Call| {
            get(call.this(), &arguments::text(call, 0)?, &arguments::options(call, 1)?, Reading::First)
        }),
        method!(cache::GET_MANY, get_many),
        method!(SET, set),
        method!(cache::DELETE, delete),
        method!("getBaseCache()", |call: &Call| part(call.this(), BASE)),
        method!("getEncoder()", get_encoder),
        method!("setEncoder(Aol\\Offload\\Encoders\\OffloadEncoderInterface $encoder)", |call: &Call| {
            call.object(0, encoders::interface()).map(|encoder| call.this().set(ENCODER, encoder))
        }),
        method!("getDecoder()", get_decoder),
        method!("setDecoder(Aol\\Offload\\Encoders\\OffloadEncoderInterface $decoder)", |call: &Call| {
            call.object(0, encoders::interface()).map(|decoder| call.this().set(DECODER, decoder))
        }),
    ];
    let class = ClassBuilder::class("Aol\\Offload\\OffloadManagerCache", None, &methods).implements(interface);
    CLASS.set(class.private(BASE, ()).private(NAMESPACE, ()).private(ENCODER, ()).private(DECODER, ()).finish());
}

pub fn new(base: Zval, namespace: Zval) -> PhpResult {
    CLASS.get().construct(&[base, namespace])
}

/// Where the manager keeps one key's entry.
pub struct Place {
    /// Any `OffloadManagerCacheInterface`.
    pub cache: Zval,
    pub key: Zval,
}

impl Place {
    /// For a call with a namespace of its own. A cache of another class can only be given a longer key.
    #[cold]
    pub fn in_namespace(self, namespace: &Zval) -> PhpResult<Self> {
        let Some(original) = exactly(&self.cache, CLASS.get()) else {
            return Ok(Self { key: Zval::joined(&[bytes(namespace), bytes(&self.key)]), ..self });
        };
        let cache = CLASS.get().instantiate()?;
        if let Some(copy) = cache.as_object() {
            copy.set(NAMESPACE, namespace.clone());
            for property in [BASE, ENCODER, DECODER] {
                copy.set(property, original.get(property));
            }
        }
        Ok(Self { cache, ..self })
    }

    #[inline]
    pub fn get(&self, options: &Zval, reading: Reading) -> PhpResult {
        match exactly(&self.cache, CLASS.get()) {
            Some(cache) => get(cache, &self.key, options, reading),
            None => self.cache.call_method("get", &[self.key.clone(), options.clone()]),
        }
    }

    /// Whether a read would reach none of the program's own caches, which may count their calls.
    pub fn is_built_in(&self) -> bool {
        exactly(&self.cache, CLASS.get())
            .is_some_and(|cache| cache.get(BASE).as_object().is_some_and(|base| base.class().is_internal()))
    }
}

fn construct(call: &Call) -> PhpResult<()> {
    call.this().set(BASE, call.object(0, cache::interface())?);
    call.this().set(NAMESPACE, call.given(1).map(|_| arguments::text(call, 1)).transpose()?);
    Ok(())
}

#[inline]
fn get(this: &Object, key: &Zval, options: &Zval, reading: Reading) -> PhpResult {
    let base = part(this, BASE)?;
    let key = full_key(this, key);
    let decoder = custom_coder(this, DECODER, "getDecoder")?;
    if decoder.is_none() && cache::shared::is(&base) {
        let stored = cache::shared::read(bytes(&key), reading)?;
        return to_result(&if stored.as_array().is_some() { stored } else { decode(None, stored)? });
    }
    let entry = decode(decoder.as_ref(), cache::read(&base, key.clone(), options.clone(), reading)?)?;
    to_result_unless_ended(&base, &key, &entry, options)
}

fn get_many(call: &Call) -> PhpResult<OwnedArray> {
    let this = call.this();
    let keys = full_keys(call)?;
    let options = arguments::options(call, 1)?;
    let base = part(this, BASE)?;
    let decoder = custom_coder(this, DECODER, "getDecoder")?;
    if decoder.is_none() && cache::shared::is(&base) {
        return elements(&arguments::keys(call, 0)?).map(|key| get(this, &key, &options, Reading::First)).collect();
    }
    let found = base.call_method("getMany", &[keys.clone(), options.clone()])?;
    let mut found = elements(&found);
    let next_result =
        |key| to_result_unless_ended(&base, &key, &decode(decoder.as_ref(), found.next().into())?, &options);
    elements(&keys).map(next_result).collect()
}

fn set(call: &Call) -> PhpResult {
    let this = call.this();
    let key = arguments::text(call, 0)?;
    let fresh = Seconds::parse(call.value(2), "$ttl_fresh_seconds")?;
    let ttl = fresh + Seconds::parse(call.value(3), "$ttl_stale_seconds")?;
    let options = arguments::options(call, 4)?;
    let fresh_until = fresh.after_now();
    let entry = list([call.value(1).clone(), fresh_until.clone()]);
    let base = part(this, BASE)?;
    let key = full_key(this, &key);
    let encoded = match custom_coder(this, ENCODER, "getEncoder")? {
        Some(encoder) => encoder.call_method("encode", &[entry])?,
        None if cache::shared::is(&base) => return cache::shared::write(bytes(&key), &entry, ttl).map(Zval::from),
        None => serializer::serialize(&entry)?,
    };
    let is_stored = base.call_method("set", &[key.clone(), encoded, ttl.into(), options.clone()])?;
    expiry_note::write(&base, &key, &fresh_until, ttl, options)?;
    Ok(is_stored)
}

fn delete(call: &Call) -> PhpResult {
    let arguments = [full_keys(call)?, arguments::options(call, 1)?];
    part(call.this(), BASE)?.call_method("delete", &arguments)
}

fn get_encoder(call: &Call) -> PhpResult {
    if call.this().get(ENCODER).is_null() {
        call.this().set(ENCODER, encoders::standard().instantiate()?);
    }
    Ok(call.this().get(ENCODER))
}

fn get_decoder(call: &Call) -> PhpResult {
    let decoder = call.this().get(DECODER);
    if decoder.is_null() { call.this().call("getEncoder", &[]) } else { Ok(decoder) }
}

/// The encoder or the decoder, unless it is the standard one.
#[inline]
fn custom_coder(this: &Object, property: Property, getter: &str) -> PhpResult<Option<Zval>> {
    let coder = match this.get(property) {
        _ if this.class() != CLASS.get() => this.call(getter, &[])?,
        coder if coder.is_null() => this.get(ENCODER),
        coder => coder,
    };
    Ok(Some(coder).filter(|coder| !coder.is_null() && exactly(coder, encoders::standard()).is_none()))
}

/// The standard form gives null if it cannot be restored, as when its class is gone.
fn decode(decoder: Option<&Zval>, stored: Zval) -> PhpResult {
    match decoder {
        _ if is_nothing(&stored) => Ok(Zval::NULL),
        Some(decoder) => decoder.call_method("decode", &[stored]),
        None => attempt(value::unserialize_exactly(&stored)).map(|value| value.flatten().into()),
    }
}

fn to_result_unless_ended(base: &Zval, key: &Zval, entry: &Zval, options: &Zval) -> PhpResult {
    if expiry_note::has_ended(base, key, &element(entry, FRESH_UNTIL), options)? {
        result::miss()
    } else {
        to_result(entry)
    }
}

/// Anything but an entry is a miss.
#[inline]
fn to_result(entry: &Zval) -> PhpResult {
    let fresh_until = element(entry, FRESH_UNTIL);
    if time::number(&fresh_until).is_some() {
        result::cached(element(entry, DATA), fresh_until)
    } else {
        result::miss()
    }
}

#[inline]
fn full_key(this: &Object, key: &Zval) -> Zval {
    match bytes(&this.get(NAMESPACE)) {
        [] => key.clone(),
        namespace => Zval::joined(&[namespace, bytes(key)]),
    }
}

fn full_keys(call: &Call) -> PhpResult {
    Ok(elements(&arguments::keys(call, 0)?).map(|key| full_key(call.this(), &key)).collect::<OwnedArray>().into())
}
