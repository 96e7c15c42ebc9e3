//! `ZM\Cache\Status`

mod prometheus;
mod report;

use report::{Figure, PUBLIC_SPACES, Report};

use crate::table;
use crate::value::stored;
use crate::zend::{Call, ClassBuilder, OwnedArray, PhpResult, Zval, guarded, method};

pub fn register() {
    let methods = [
        method!("static get(): array", |_: &Call| Ok(as_array(&Report::gather()))),
        method!("static prometheus(): string", |_: &Call| Ok(prometheus::render(&Report::gather()))),
        method!("static verify(): array", |_: &Call| Ok(OwnedArray::from_iter(verify()))),
        method!("static keys(string $space): array", keys),
    ];
    ClassBuilder::class("ZM\\Cache\\Status", None, &methods).finish();
}

fn as_array(report: &Report) -> OwnedArray {
    let row = |figures: &[(Figure, u64)]| {
        let mut row = OwnedArray::new();
        for (figure, value) in figures {
            row.set(figure.name, *value);
        }
        row
    };
    let mut status = row(&report.totals);
    for group in [&report.spaces, &report.namespaces] {
        let mut rows = OwnedArray::new();
        group.rows.iter().for_each(|(name, figures)| rows.set(name, row(figures)));
        status.set(format!("{}s", group.label), rows);
    }
    status.set("last_save_time", report.last_save_time);
    status.set("last_save_error", report.last_save_error.as_deref());
    status.set("error", report.error.as_deref());
    status.set("warnings", report.warnings.iter().map(String::as_str).collect::<OwnedArray>());
    status
}

fn verify() -> Vec<String> {
    let check = |space: zm_store::Space, value: zm_store::Value| {
        let holds_php_values = PUBLIC_SPACES.iter().any(|public| public.0 == space);
        if holds_php_values { stored::check(value).map_err(String::from) } else { Ok(()) }
    };
    table::shared().map_or_else(|reason| vec![reason], |store| store.verify(check))
}

fn keys(call: &Call) -> PhpResult<OwnedArray> {
    let name = call.string(0)?;
    let Some(&(space, _)) = PUBLIC_SPACES.iter().find(|public| public.1.as_bytes() == name) else {
        return Err(call.value_error(0, &format!("must be one of {}", PUBLIC_SPACES.map(|public| public.1).join(", "))));
    };
    let mut entries = Vec::new();
    if let Some(store) = table::store() {
        store.list(space, |entry| {
            entries.push((entry.namespace.to_vec(), entry.name.to_vec(), entry.deadline, entry.bytes));
        });
    }
    entries.sort_unstable();
    let describe = |(namespace, name, deadline, bytes): &(Vec<u8>, Vec<u8>, zm_store::Deadline, usize)| {
        let mut row = OwnedArray::new();
        row.set("key", Zval::from(name.as_slice()));
        row.set("namespace", namespace.as_slice());
        row.set("expires", deadline.unix_seconds());
        row.set("memory", *bytes as u64);
        row
    };
    guarded(|| entries.iter().map(describe).collect())
}
