//! A value as indented text for people: valid UTF-8 of a bounded length, without control characters but for line ends.

use crate::value::packed::{Node, Tree};

/// Each level recurses, perhaps on a Fiber's stack.
const MAX_DEPTH: usize = 64;

/// The text is full, the value is too deep, or its serialized form has ended early.
pub struct Stop;

pub struct Dump {
    text: String,
    max_bytes: usize,
    depth: usize,
}

impl Dump {
    pub fn new(max_bytes: usize) -> Self {
        Self { text: String::new(), max_bytes, depth: 0 }
    }

    pub fn into_text(self) -> String {
        self.text
    }

    /// For a value without objects.
    pub fn node(&mut self, tree: &Tree, node: Node) -> Result<(), Stop> {
        match node {
            Node::Null => self.put("null"),
            Node::Bool(flag) => self.put(&flag.to_string()),
            Node::Int(int) => self.put(&int.to_string()),
            Node::Float(float) => self.put(&format!("{float:?}").to_uppercase()),
            Node::String(string) => self.quoted(tree.string(string)),
            Node::Array(array) => self.block(["[", "]"], tree.elements(array), |dump, (key, element)| {
                dump.node(tree, key)?;
                dump.put(" => ")?;
                dump.node(tree, element)
            }),
            Node::Object(_) | Node::Seen(_) | Node::Case(_) | Node::Reference(_) => Err(Stop),
        }
    }

    /// Takes one value off the front of what `serialize()` gave.
    pub fn serialized(&mut self, rest: &mut &[u8]) -> Result<(), Stop> {
        let &[kind, _] = rest.split_off(..2).ok_or(Stop)? else { return Err(Stop) };
        match kind {
            b'N' => self.put("null"),
            b'b' => self.put(if until(rest, b';')? == b"1" { "true" } else { "false" }),
            b'i' | b'd' => self.escaped(until(rest, b';')?),
            b's' => self.quoted(counted(rest, 1)?),
            b'E' => self.put("enum ").and_then(|()| self.class_name(rest)),
            b'r' | b'R' => until(rest, b';').and_then(|_| self.put("(the same as an earlier value)")),
            b'a' => self.members(rest, ["[", "]"], |dump, rest| dump.serialized(rest).and_then(|()| dump.put(" => "))),
            b'O' => self.class(rest).and_then(|()| self.members(rest, ["{", "}"], Self::property_name)),
            b'C' => self.class(rest).and_then(|()| self.quoted(counted(rest, 0)?)),
            _ => Err(Stop),
        }
    }

    fn class(&mut self, rest: &mut &[u8]) -> Result<(), Stop> {
        self.class_name(rest)?;
        self.put(" ")
    }

    fn class_name(&mut self, rest: &mut &[u8]) -> Result<(), Stop> {
        for (index, part) in counted(rest, 1)?.split(|&byte| byte == b'\\').enumerate() {
            self.put(if index == 0 { "" } else { "\\" })?;
            self.escaped(part)?;
        }
        Ok(())
    }

    /// A private or protected property's name comes after its class, between NULs.
    fn property_name(&mut self, rest: &mut &[u8]) -> Result<(), Stop> {
        match rest.strip_prefix(b"s:") {
            Some(name) => {
                *rest = name;
                self.escaped(counted(rest, 1)?.rsplit(|&byte| byte == 0).next().unwrap_or_default())?;
            }
            None => self.serialized(rest)?,
        }
        self.put(": ")
    }

    fn members(
        &mut self,
        rest: &mut &[u8],
        brackets: [&str; 2],
        name: fn(&mut Self, &mut &[u8]) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let count = length(rest)?;
        self.block(brackets, 0..count, |dump, _| name(dump, rest).and_then(|()| dump.serialized(rest)))?;
        rest.split_off_first().map(drop).ok_or(Stop)
    }

    fn block<T>(
        &mut self,
        [open, close]: [&str; 2],
        lines: impl ExactSizeIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.put(open)?;
        if lines.len() != 0 {
            self.depth += 1;
            for line in lines {
                self.new_line()?;
                write(self, line)?;
            }
            self.depth -= 1;
            self.new_line()?;
        }
        self.put(close)
    }

    fn new_line(&mut self) -> Result<(), Stop> {
        if self.depth > MAX_DEPTH {
            return Err(Stop);
        }
        self.put("\n")?;
        for _ in 0..self.depth {
            self.put("  ")?;
        }
        Ok(())
    }

    fn quoted(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.put("\"")?;
        self.escaped(bytes)?;
        self.put("\"")
    }

    fn escaped(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        // One byte more than fits, so that a text which is cut here also stops.
        for chunk in bytes[..bytes.len().min(self.max_bytes + 1)].utf8_chunks() {
            for letter in chunk.valid().chars() {
                match letter {
                    // The last two ranges would turn the direction of the text around them.
                    '\\'
                    | '"'
                    | '\0'..='\x1f'
                    | '\x7f'..='\u{9f}'
                    | '\u{202a}'..='\u{202e}'
                    | '\u{2066}'..='\u{2069}' => {
                        self.put(&letter.escape_default().to_string())?;
                    }
                    _ => self.put(letter.encode_utf8(&mut [0; 4]))?,
                }
            }
            for byte in chunk.invalid() {
                self.put(&format!("\\x{byte:02X}"))?;
            }
        }
        Ok(())
    }

    fn put(&mut self, text: &str) -> Result<(), Stop> {
        if self.text.len() + text.len() > self.max_bytes {
            return Err(Stop);
        }
        self.text.push_str(text);
        Ok(())
    }
}

fn until<'a>(rest: &mut &'a [u8], end: u8) -> Result<&'a [u8], Stop> {
    let len = rest.iter().position(|&byte| byte == end).ok_or(Stop)?;
    Ok(&rest.split_off(..=len).ok_or(Stop)?[..len])
}

/// A number, its colon, and the quote or brace that opens what it measures.
fn length(rest: &mut &[u8]) -> Result<usize, Stop> {
    let number = str::from_utf8(until(rest, b':')?).ok().and_then(|digits| digits.parse().ok());
    rest.split_off_first().and(number).ok_or(Stop)
}

/// As much as there is of `5:"bytes"`. Skips its closing mark, and so many bytes `after` that.
fn counted<'a>(rest: &mut &'a [u8], after: usize) -> Result<&'a [u8], Stop> {
    let len = length(rest)?;
    let (bytes, tail) = rest.split_at(len.min(rest.len()));
    *rest = tail.get(1 + after..).unwrap_or_default();
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text, and whether it is whole.
    fn dump(mut serialized: &[u8], max_bytes: usize) -> (String, bool) {
        let mut dump = Dump::new(max_bytes);
        let is_whole = dump.serialized(&mut serialized).is_ok();
        (dump.into_text(), is_whole)
    }

    #[test]
    fn members_are_indented_and_properties_have_plain_names() {
        let object = b"O:3:\"A\\B\":2:{s:4:\"\0*\0p\";a:1:{i:0;b:1;}s:1:\"q\";a:0:{}}";
        assert_eq!(dump(object, 100), ("A\\B {\n  p: [\n    0 => true\n  ]\n  q: []\n}".into(), true));
    }

    #[test]
    fn what_could_mislead_a_terminal_is_escaped() {
        assert_eq!(dump(b"s:6:\"\x1b\xff\xe2\x80\xae\"\";", 100), (r#""\u{1b}\xFF\u{202e}\"""#.into(), true));
    }

    #[test]
    fn a_long_text_stops_between_letters() {
        assert_eq!(dump("s:6:\"ééé\";".as_bytes(), 4), ("\"é".into(), false));
    }

    #[test]
    fn a_value_that_is_cut_or_too_deep_stops() {
        assert_eq!(dump(b"a:2:{i:0;N;", 100), ("[\n  0 => null\n  ".into(), false));
        let nested = |depth| ["a:1:{i:0;".repeat(depth), "N;".into(), "}".repeat(depth)].concat();
        assert!(dump(nested(MAX_DEPTH).as_bytes(), 1 << 20).1);
        assert!(!dump(nested(MAX_DEPTH + 1).as_bytes(), 1 << 20).1);
    }
}
