//! `OffloadEncoderEncrypted` and its two ciphers. The output is the key id, a colon and the ciphertext.

use super::standard::{DECODE, ENCODE, class_name, interface, standard};
use crate::ciphers::{self, SEPARATOR};
use crate::classes::offload::exceptions;
use crate::offload::arguments::{self, bytes};
use crate::offload::parts::{attempt, exactly, is_nothing, part};
use crate::value;
use crate::zend::{
    Array, Call, Class, ClassBuilder, Method, Object, PhpResult, Property, Zval, guarded, method, secrets,
};

const BASE: Property = Property::new(0, "base");
const KEY_ID: Property = Property::new(1, "encryption_key_id");
/// Concealed.
const KEYS: Property = Property::new(2, "keys");
const USE_BASE: Property = Property::new(3, "use_base_on_decode_error");

const CONSTRUCT: &str = "__construct(Aol\\Offload\\Encoders\\OffloadEncoderInterface $base, $encryption_key_id, \
    array $keys, $use_base_on_decode_error = false)";
const ENCRYPT: &str = "protected encrypt($string, $key)";
const DECRYPT: &str = "protected decrypt($string, $key)";
/// As much of an id as a message shows: in damaged data it can be anything.
const SHOWN_ID_BYTES: usize = 32;

pub fn register() {
    let methods = [
        method!(CONSTRUCT, construct),
        method!(ENCODE, encode),
        method!(DECODE, decode),
        method!(ENCRYPT),
        method!(DECRYPT),
    ];
    let class = ClassBuilder::class(&class_name("Encrypted"), None, &methods).implements(interface());
    let parent = class.private(BASE, ()).private(KEY_ID, ()).private(KEYS, ()).private(USE_BASE, false).finish();
    parent.mark_sensitive("__construct", 2);

    let cbc = [
        method!(ENCRYPT, |call: &Call| apply(call, ciphers::cbc_encrypt)),
        method!(DECRYPT, |call: &Call| apply(call, ciphers::cbc_decrypt)),
    ];
    declare_cipher("EncryptedAes256", parent, &cbc);
    let gcm = [
        method!(ENCRYPT, |call: &Call| apply(call, ciphers::gcm_encrypt)),
        method!(DECRYPT, |call: &Call| apply(call, ciphers::gcm_decrypt)),
    ];
    declare_cipher("EncryptedAes256Gcm", parent, &gcm);
}

fn declare_cipher(name: &str, parent: Class, methods: &[Method]) {
    let class = ClassBuilder::class(&class_name(name), Some(parent), methods).finish();
    class.mark_sensitive("encrypt", 1);
    class.mark_sensitive("decrypt", 1);
}

/// False on failure, as from `openssl_decrypt()`.
fn apply(call: &Call, cipher: fn(&[u8], &[u8]) -> Option<Vec<u8>>) -> PhpResult {
    let output = cipher(bytes(&arguments::text(call, 0)?), bytes(&arguments::text(call, 1)?));
    guarded(|| output.as_deref().map_or(false.into(), Zval::from))
}

fn construct(call: &Call) -> PhpResult<()> {
    let this = call.this();
    let base = call.object(0, interface())?;
    let id = arguments::text(call, 1)?;
    let keys = call.array(2)?;
    if bytes(&id).contains(&SEPARATOR) {
        return Err(exceptions::configuration("The encryption key id must not contain a colon"));
    }
    if usable_key(keys, bytes(&id)).is_none() {
        return Err(exceptions::configuration(format!(
            "There is no key for the encryption key id {}",
            shown(bytes(&id))
        )));
    }
    this.set(BASE, base);
    this.set(KEY_ID, id);
    this.set(KEYS, secrets::conceal(keys.into())?);
    this.set(USE_BASE, call.given(3).is_some_and(Zval::is_truthy));
    Ok(())
}

fn encode(call: &Call) -> PhpResult {
    let this = call.this();
    let id = call.this().get(KEY_ID);
    let plain = call_base(this, "encode", call.value(0).clone())?;
    let sealed = call_cipher(this, "encrypt", plain, bytes(&id))?;
    Ok(Zval::joined(&[bytes(&id), &[SEPARATOR], bytes(&sealed)]))
}

fn decode(call: &Call) -> PhpResult {
    if is_nothing(call.value(0)) {
        return Ok(Zval::NULL);
    }
    let this = call.this();
    let envelope = arguments::text(call, 0)?;
    let opened = match ciphers::split_envelope(bytes(&envelope)) {
        Some((id, sealed)) => call_cipher(this, "decrypt", sealed.into(), id),
        None => Err(exceptions::encoder("The value has no encryption key id")),
    };
    let plain = if this.get(USE_BASE).is_truthy() { attempt(opened)?.unwrap_or(envelope) } else { opened? };
    let decode = || call_base(this, "decode", plain.clone());
    if exactly(&this.get(BASE), standard()).is_none() {
        return decode();
    }
    // A lost class is a miss, as it is without encryption.
    value::with_its_classes(&plain, decode).map(Zval::from)
}

fn call_base(this: &Object, method: &str, value: Zval) -> PhpResult {
    part(this, BASE)?.call_method(method, &[value]).map_err(|cause| {
        exceptions::encoder_caused_by(cause, &format!("The base encoder failed to {method} the value"))
    })
}

/// Gives a string.
fn call_cipher(this: &Object, method: &str, input: Zval, id: &[u8]) -> PhpResult {
    let keys = secrets::reveal(&part(this, KEYS)?)?;
    let Some(key) = keys.as_array().and_then(|keys| usable_key(keys, id)) else {
        return Err(exceptions::encoder(format!("Unknown encryption key id {}", shown(id))));
    };
    let failure = || format!("Failed to {method} the value with key id {}", shown(id));
    match secrets::without_trace_arguments(|| this.call(method, &[input, key])) {
        Ok(output) if output.as_bytes().is_some() => Ok(output),
        Ok(_) => Err(exceptions::encoder(failure())),
        Err(cause) => Err(exceptions::encoder_caused_by(cause, &failure())),
    }
}

/// Null, false and '' are what a missing setting gives. A custom cipher's keys need not be strings.
fn usable_key(keys: &Array, id: &[u8]) -> Option<Zval> {
    keys.get(id).filter(|key| !is_nothing(key) && key.as_bytes() != Some(b""))
}

fn shown(id: &[u8]) -> String {
    format!("\"{}\"", id[..id.len().min(SHOWN_ID_BYTES)].escape_ascii())
}
