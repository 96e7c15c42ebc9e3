//! `Aol\Offload\OffloadManagerCache`

use super::cache::{self, Reading, Writer};
use super::entry::{self, BASE, Content, DECODER, ENCODER, Lookup, MANAGER_CACHE, NAMESPACE, full_key};
use super::{encoders, result};
use crate::offload::arguments;
use crate::offload::parts::{elements, part};
use crate::offload::time::Seconds;
use crate::zend::{Call, ClassBuilder, OwnedArray, PhpResult, Zval, method};

const SET: &str = "set($key, $data, $ttl_fresh_seconds, $ttl_stale_seconds, array $options = [])";

pub fn register() {
    let methods = [method!(cache::GET), method!(cache::GET_MANY), method!(SET), method!(cache::DELETE)];
    let interface = ClassBuilder::interface("Aol\\Offload\\OffloadManagerCacheInterface", &methods).finish();
    let methods = [
        method!("__construct(Aol\\Offload\\Cache\\OffloadCacheInterface $cache, $namespace = '')", construct),
        method!(cache::GET, get),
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
    MANAGER_CACHE
        .set(class.private(BASE, ()).private(NAMESPACE, ()).private(ENCODER, ()).private(DECODER, ()).finish());
}

pub fn new(base: Zval, namespace: Zval) -> PhpResult {
    MANAGER_CACHE.get().construct(&[base, namespace])
}

fn construct(call: &Call) -> PhpResult<()> {
    call.this().set(BASE, call.object(0, cache::interface())?);
    call.this().set(NAMESPACE, call.given(1).map(|_| arguments::text(call, 1)).transpose()?);
    Ok(())
}

fn lookup(options: &Zval) -> Lookup<'_> {
    Lookup { options, reading: Reading::First, ttl_stale: None, can_do_without: false }
}

fn get(call: &Call) -> PhpResult {
    result::cached(entry::read(call.this(), &arguments::text(call, 0)?, lookup(&arguments::options(call, 1)?))?)
}

fn get_many(call: &Call) -> PhpResult<OwnedArray> {
    let this = call.this();
    let keys = full_keys(call)?;
    let options = arguments::options(call, 1)?;
    let base = part(this, BASE)?;
    let decoder = entry::decoder(this)?;
    if decoder.is_none() && cache::shared::is(&base) {
        let result_for = |key| result::cached(entry::read(this, &key, lookup(&options))?);
        return elements(&arguments::keys(call, 0)?).map(result_for).collect();
    }
    let found = base.call_method("getMany", &[keys.clone(), options.clone()])?;
    let mut found = elements(&found);
    let next_result =
        |key| result::cached(entry::restore(&base, &key, decoder.as_ref(), found.next().into(), lookup(&options))?);
    elements(&keys).map(next_result).collect()
}

fn set(call: &Call) -> PhpResult {
    let key = arguments::text(call, 0)?;
    let content = Content {
        data: call.value(1).clone(),
        fresh: Seconds::parse(call.value(2), "$ttl_fresh_seconds")?,
        stale: Seconds::parse(call.value(3), "$ttl_stale_seconds")?,
        options: arguments::options(call, 4)?,
    };
    entry::write(call.this(), &key, content, Writer::Program)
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

fn full_keys(call: &Call) -> PhpResult {
    Ok(elements(&arguments::keys(call, 0)?).map(|key| full_key(call.this(), &key)).collect::<OwnedArray>().into())
}
