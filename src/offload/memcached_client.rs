//! A `Memcached` client, with the server's rules for keys and times, and true answers whatever the client's options.
//!
//! With `OPT_NOREPLY` every write reports success, so that option is off while we write. With `OPT_BUFFER_WRITES` a
//! write is not even sent until the next read. Changing that option closes the connections, so we read instead.

use sha2::{Digest, Sha256};

use super::arguments::bytes;
use super::keys::hex;
use super::parts::{attempt, caught, elements};
use super::time::{self, Seconds};
use crate::table::refusals;
use crate::zend::{OwnedArray, PhpResult, Zval, throw_object};

const KEY_BYTES: usize = 250;
/// The longest `OPT_PREFIX_KEY`, which counts toward a key's length.
const PREFIX_BYTES: usize = 128;
/// The server reads anything longer as a Unix time.
const LONGEST_TTL: i64 = 30 * 24 * 3600;
/// Read as a day in 1970.
const LONG_AGO: i64 = LONGEST_TTL + 1;

const OPT_PREFIX_KEY: i64 = -1002;
const OPT_BUFFER_WRITES: i64 = 10;
const OPT_NOREPLY: i64 = 26;
const OPT_USE_UDP: i64 = 27;
const GET_EXTENDED: i64 = 2;
/// `RES_SUCCESS` (from a mock), `RES_DATA_EXISTS` and `RES_NOTSTORED`
const TAKEN_CODES: [i64; 3] = [0, 12, 14];

/// Every method but `key` takes keys that `key` has made.
pub struct MemcachedClient(Zval);

impl MemcachedClient {
    pub fn new(client: Zval) -> Self {
        Self(client)
    }

    /// The name itself where Memcached takes it, else its hash.
    pub fn key(&self, name: &Zval) -> PhpResult {
        let text = bytes(name);
        let prefix_matters = text.len() + PREFIX_BYTES > KEY_BYTES;
        let prefix =
            if prefix_matters { bytes(&self.0.call_method("getOption", &[OPT_PREFIX_KEY.into()])?).len() } else { 0 };
        let is_valid = !text.is_empty() && prefix + text.len() <= KEY_BYTES && text.iter().all(u8::is_ascii_graphic);
        Ok(if is_valid { name.clone() } else { Zval::joined(&[b"sha256:", hex(&Sha256::digest(text)).as_bytes()]) })
    }

    pub fn get(&self, key: &Zval) -> PhpResult {
        self.0.call_method("get", std::slice::from_ref(key))
    }

    /// A list in the order of the keys.
    pub fn get_many(&self, keys: &Zval) -> PhpResult {
        let found = self.0.call_method("getMulti", std::slice::from_ref(keys))?;
        Ok(elements(keys).map(|key| found.as_array()?.get(bytes(&key))).collect::<OwnedArray>().into())
    }

    pub fn set(&self, key: &Zval, value: &Zval, ttl: Seconds) -> PhpResult<bool> {
        let is_stored = self.write("set", &[key.clone(), value.clone(), expiry(ttl, time::now()).into()])?;
        if !is_stored {
            refusals::note("Memcached", self.last_message()?);
        }
        Ok(is_stored && (!self.is_on(OPT_BUFFER_WRITES)? || self.get(key)?.is_identical(value)))
    }

    /// Whether the key was there.
    pub fn delete(&self, key: &Zval) -> PhpResult<bool> {
        let delete = || self.write("delete", std::slice::from_ref(key));
        let is_there = || self.get(key).map(|value| value.as_bytes().is_some());
        if !self.is_on(OPT_BUFFER_WRITES)? {
            return delete();
        }
        let was_there = is_there()?;
        Ok(delete()? && !is_there()? && was_there)
    }

    /// False if the key is taken, and the reason if that is not known.
    pub fn add(&self, key: &Zval, value: &Zval, ttl: Seconds) -> PhpResult<Result<bool, String>> {
        if self.is_on(OPT_USE_UDP)? {
            return Ok(Err("Memcached::OPT_USE_UDP gives no replies".into()));
        }
        // Or, in the binary protocol, the reply to an earlier write of the program's would pass for ours.
        if self.is_on(OPT_BUFFER_WRITES)? {
            self.get(key)?;
        }
        // The result code lasts only until the next call of the client.
        self.with_replies(|| {
            if self.0.call_method("add", &[key.clone(), value.clone(), expiry(ttl, time::now()).into()])?.is_truthy() {
                return Ok(Ok(true));
            }
            if self.0.call_method("getResultCode", &[])?.as_int().is_none_or(|code| TAKEN_CODES.contains(&code)) {
                return Ok(Ok(false));
            }
            self.last_message().map(Err)
        })
    }

    fn last_message(&self) -> PhpResult<String> {
        Ok(String::from_utf8_lossy(bytes(&self.0.call_method("getResultMessage", &[])?)).into_owned())
    }

    /// Deleting cannot be made conditional, but a write that has expired already can.
    pub fn delete_if_equal(&self, key: &Zval, value: &[u8]) -> PhpResult<bool> {
        let found = self.0.call_method("get", &[key.clone(), Zval::NULL, GET_EXTENDED.into()])?;
        let field = |name| Zval::from(found.as_array().and_then(|found| found.get(name)));
        if field("value").as_bytes() != Some(value) {
            return Ok(false);
        }
        // A server without CAS gives 0. The client would send that as a malformed command, and misread later replies.
        if !field("cas").is_truthy() {
            return self.delete(key);
        }
        self.write("cas", &[field("cas"), key.clone(), "".into(), LONG_AGO.into()])
    }

    fn write(&self, method: &str, arguments: &[Zval]) -> PhpResult<bool> {
        self.with_replies(|| self.0.call_method(method, arguments).map(|reply| reply.is_truthy()))
    }

    fn with_replies<R>(&self, work: impl FnOnce() -> PhpResult<R>) -> PhpResult<R> {
        if !self.is_on(OPT_NOREPLY)? || self.is_on(OPT_USE_UDP)? {
            return work();
        }
        self.0.call_method("setOption", &[OPT_NOREPLY.into(), false.into()])?;
        let outcome = caught(work())?;
        self.0.call_method("setOption", &[OPT_NOREPLY.into(), true.into()])?;
        outcome.map_err(throw_object)
    }

    /// A wrapper need not have `getOption()`.
    fn is_on(&self, option: i64) -> PhpResult<bool> {
        Ok(attempt(self.0.call_method("getOption", &[option.into()]))?.is_some_and(|value| value.is_truthy()))
    }
}

/// The server's clock moves in whole seconds and may be about to tick, so it takes one more to last for all of `ttl`.
fn expiry(ttl: Seconds, now: f64) -> i64 {
    match ttl.rounded_up() + 1 {
        seconds @ ..=LONGEST_TTL => seconds,
        // Its clock ends in 2038, and 0 means for ever.
        seconds => i32::try_from(now.ceil() as i64 + seconds).map_or(0, i64::from),
    }
}

#[cfg(test)]
mod tests {
    use super::{LONGEST_TTL, Seconds, expiry};

    #[test]
    fn a_long_ttl_becomes_a_date_or_for_ever() {
        let after = |seconds: i64| expiry(Seconds::whole(seconds.try_into().unwrap()), 1000.5);
        assert_eq!(after(LONGEST_TTL - 1), LONGEST_TTL);
        assert_eq!(after(LONGEST_TTL), 1001 + LONGEST_TTL + 1);
        assert_eq!(after(i32::MAX.into()), 0);
    }
}
