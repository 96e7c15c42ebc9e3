//! `ZM\Cache\Status`

mod entries;
mod listing;
mod operator;
mod summary;

use crate::status::prometheus;
use crate::status::report::{Figure, LastExpunge, Report};
use crate::status::spaces::PUBLIC_SPACES;
use crate::table;
use crate::value::stored;
use crate::zend::{Call, ClassBuilder, OwnedArray, method};

pub fn register() {
    let methods = [
        method!("static get(): array", |_: &Call| Ok(as_array(&Report::gather()))),
        method!("static prometheus(): string", |_: &Call| Ok(prometheus::render(&Report::gather()))),
        method!("static verify(): array", |_: &Call| Ok(OwnedArray::from_iter(verify()))),
        method!("static keys(string $space): array", listing::keys),
        method!("static counters(): array", |_: &Call| Ok(as_array(&Report::from_counters()))),
        method!("static summary(?float $timeLimit = null): array", summary::summary),
        method!(
            "static scan(string $space, int $cursor = 0, int $limit = 100, string $contains = \"\", ?string $namespace = null): array",
            listing::scan
        ),
        method!("static locks(int $limit = 100): array", listing::locks),
        method!("static preview(string $space, string $key, string $namespace = \"\"): ?array", entries::preview),
        method!(
            "static peek(string $space, string $key, string $namespace = \"\", mixed $default = null): mixed",
            entries::peek
        ),
        method!("static delete(string $space, string $key, string $namespace = \"\"): bool", entries::delete),
        method!("static clear(string $space, ?string $namespace = null): int|false", entries::clear),
    ];
    ClassBuilder::class("ZM\\Cache\\Status", None, &methods).finish();
    operator::register();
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
    for group in &report.groups {
        let mut rows = OwnedArray::new();
        for (name, figures) in &group.rows {
            rows.set(name, row(figures));
        }
        status.set(format!("{}s", group.label), rows);
    }
    if let Some(LastExpunge(time)) = report.apcu {
        status.set("last_expunge_time", time);
    }
    status.set("last_save_time", report.last_save_time);
    status.set("last_save_error", report.last_save_error.as_deref());
    status.set("last_refusal", report.last_refusal.as_ref().map(|last| last.message.as_str()));
    status.set("last_refusal_time", report.last_refusal.as_ref().map(|last| last.time));
    status.set("error", report.error.as_deref());
    status.set("warnings", report.warnings.iter().map(String::as_str).collect::<OwnedArray>());
    status
}

fn verify() -> Vec<String> {
    let check = |space: zm_store::Space, value: zm_store::Value| {
        let holds_php_values =
            space == zm_store::Space::IMAGE || PUBLIC_SPACES.iter().any(|&(public, _)| public == space);
        if holds_php_values { stored::check(value).map_err(String::from) } else { Ok(()) }
    };
    let unchecked = |store: &zm_store::Store| {
        let writer = store.stalled_thread().map_or("a process".into(), |thread| format!("process {thread}"));
        vec![format!("not checked: {writer} is stopped in a write; continue or end it")]
    };
    table::shared()
        .map_or_else(|reason| vec![reason], |store| store.verify(check).unwrap_or_else(|_| unchecked(&store)))
}
