//! `ZM\Cache\RedisOrigin`

use crate::errors::invalid_argument;
use crate::origin::{self, Origin};
use crate::zend::{Call, ClassBuilder, PhpResult, method};

const DEFAULT_MAX_LAG: f64 = 0.1;
/// A year. Longer ones are cut to this, so that no sum overflows.
const LONGEST_MAX_LAG: f64 = 31_536_000.0;
/// Escaped, it has to fit in a namespace of the table beside the longest of a pool.
const MAX_NAME_BYTES: usize = 4000;

pub fn register() {
    let methods = [
        method!("__construct(object $client, float $maxLag = 0.1, string $name = \"\")", construct),
        method!("sync(): void", sync),
    ];
    Origin::declare(ClassBuilder::class("ZM\\Cache\\RedisOrigin", None, &methods).final_().not_serializable());
    origin::class().mark_sensitive("__construct", 0);
}

fn construct(call: &Call) -> PhpResult<()> {
    let client = call.value(0).as_object().ok_or_else(|| call.type_error(0, "object"))?;
    let max_lag = call.optional(1, Call::float)?.unwrap_or(DEFAULT_MAX_LAG);
    let name = call.optional(2, Call::string)?.unwrap_or_default();
    if max_lag.is_nan() || max_lag < 0.0 {
        return Err(invalid_argument(format!("$maxLag must be 0 or more seconds, {max_lag} given")));
    }
    if name.len() > MAX_NAME_BYTES {
        return Err(invalid_argument(format!("$name can have {MAX_NAME_BYTES} bytes, {} given", name.len())));
    }
    Origin::initialize(call.this(), client, (max_lag.min(LONGEST_MAX_LAG) * 1e6) as i64, name);
    Ok(())
}

#[expect(clippy::unnecessary_wraps, reason = "a method returns a result")]
fn sync(call: &Call) -> PhpResult<()> {
    Origin::sync(call.this());
    Ok(())
}
