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
            Node::Object(_) | Node::Seen(_) | Node::Case(_) => Err(Stop),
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
        self.class_name(rest).and_then(|()| self.put(" "))
    }

    fn class_name(&mut self, rest: &mut &[u8]) -> Result<(), Stop> {
        counted(rest, 1)?.split(|&byte| byte == b'\\').enumerate().try_for_each(|(index, part)| {
            self.put(if index == 0 { "" } else { "\\" })?;
            self.escaped(part)
        })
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
        mut lines: impl ExactSizeIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        self.put(open)?;
        if lines.len() != 0 {
            self.depth += 1;
            lines.try_for_each(|line| self.new_line().and_then(|()| write(self, line)))?;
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
        (0..self.depth).try_for_each(|_| self.put("  "))
    }

    fn quoted(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.put("\"")?;
        self.escaped(bytes)?;
        self.put("\"")
    }

    fn escaped(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        // One byte more than fits, so that a text which is cut here also stops.
        for chunk in bytes[..bytes.len().min(self.max_bytes + 1)].utf8_chunks() {
            chunk.valid().chars().try_for_each(|letter| match letter {
                // The last two ranges would turn the direction of the text around them.
                '\\' | '"' | '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                    self.put(&letter.escape_default().to_string())
                }
                _ => self.put(letter.encode_utf8(&mut [0; 4])),
            })?;
            chunk.invalid().iter().try_for_each(|byte| self.put(&format!("\\x{byte:02X}")))?;
        }
        Ok(())
    }

    fn put(&mut self, text: &str) -> Result<(), Stop> {
        (self.text.len() + text.len() <= self.max_bytes).then(|| self.text.push_str(text)).ok_or(Stop)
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
