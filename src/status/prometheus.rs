//! A report in Prometheus's text format.

use std::fmt::Write;

use super::report::{Figure, Group, Kind, Report};

pub fn render(report: &Report) -> String {
    let flag = |name, meaning, is_set: bool| (Figure { name, kind: Kind::Amount, meaning }, u64::from(is_set));
    let last_save =
        Figure { name: "last_save_timestamp_seconds", kind: Kind::Amount, meaning: "When the last save was, or 0" };
    let warnings = Figure { name: "warnings", kind: Kind::Amount, meaning: "Things that an operator should look at" };
    let state = [
        flag("up", "Whether the shared memory is there", report.error.is_none()),
        flag("last_save_failed", "Whether the last save failed", report.last_save_error.is_some()),
        (last_save, report.last_save_time.unwrap_or(0).unsigned_abs()),
        (warnings, report.warnings.len() as u64),
    ];
    let mut text = String::new();
    for &(figure, value) in report.totals.iter().chain(&state) {
        let name = introduce(&mut text, "", figure);
        let _ = writeln!(text, "{name} {value}");
    }
    for group in &report.groups {
        render_group(&mut text, group);
    }
    text
}

fn render_group(text: &mut String, Group { label, rows }: &Group) {
    for (column, &(figure, _)) in rows.iter().take(1).flat_map(|(_, row)| row).enumerate() {
        let name = introduce(text, &format!("{label}_"), figure);
        for (key, row) in rows {
            let (_, value) = row[column];
            let _ = writeln!(text, "{name}{{{label}=\"{}\"}} {value}", escape(key));
        }
    }
}

/// Writes a metric's `HELP` and `TYPE` lines, and returns its name.
fn introduce(text: &mut String, prefix: &str, figure: Figure) -> String {
    let (suffix, kind) = match figure.kind {
        Kind::Amount => ("", "gauge"),
        Kind::Bytes => ("_bytes", "gauge"),
        Kind::Events => ("_total", "counter"),
    };
    let name = format!("zm_cache_{prefix}{}{suffix}", figure.name);
    let _ = writeln!(text, "# HELP {name} {}.\n# TYPE {name} {kind}", figure.meaning);
    name
}

/// A label must be UTF-8, and distinct names must stay distinct: other bytes, controls and `%` are percent-encoded.
fn escape(name: &[u8]) -> String {
    let mut escaped = String::new();
    for chunk in name.utf8_chunks() {
        for letter in chunk.valid().chars() {
            let _ = match letter {
                '\\' | '"' => write!(escaped, "\\{letter}"),
                '\n' => write!(escaped, "\\n"),
                '%' | '\0'..='\x1f' => write!(escaped, "%{:02X}", u32::from(letter)),
                _ => write!(escaped, "{letter}"),
            };
        }
        for byte in chunk.invalid() {
            let _ = write!(escaped, "%{byte:02X}");
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_escaped_so_that_names_stay_distinct() {
        assert_eq!(escape(b"a\"b\\c\n\t"), r#"a\"b\\c\n%09"#);
        assert_eq!(escape(b"\xff"), "%FF");
        assert_eq!(escape(b"%FF"), "%25FF");
    }
}
