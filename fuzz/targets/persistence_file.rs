//! The persistence file: nothing panics, and whatever loads is saved and loaded again unchanged.
#![no_main]

#[path = "../../src/persistence/format/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the extension uses the rest")]
mod format;

use format::{Limits, Records};

const LIMITS: Limits =
    Limits { file_bytes: 1 << 20, keys: 1000, weight: 500, weight_setting: "max_strlen", elements: 600 };

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut imported = Records::new();
    let _ = format::import_framework_state(bytes, LIMITS, &mut imported);
    for records in format::parse(bytes, LIMITS).map(|document| document.records).into_iter().chain([imported]) {
        for value in records.values().filter_map(|record| record.value.as_ref()) {
            let _ = value.tree(LIMITS);
        }
        assert_eq!(format::parse(&format::render(&records), LIMITS).unwrap().records, records);
    }
});
