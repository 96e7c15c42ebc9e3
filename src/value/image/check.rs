//! Checking an image, for `verify`.

use super::{
    ARRAY_HEAD_WORDS, NEXT_KEY, PACKED, Part, ROOT, STATIC_KEYS, STRING_HASH, STRING_HEAD_WORDS, STRING_LEN, parts,
    position,
};
use crate::value::packed::{MAX_LEVELS, code, table_size};

/// A graph's hot form has one level more than the graph.
const MAX_HEIGHT: u16 = MAX_LEVELS as u16 + 2;
const EMPTY_SLOT: u32 = u32::MAX;

/// What starts at a word. An array that has been checked has `CHECKED` plus its height.
const STRING: u16 = 1;
const UNCHECKED: u16 = 2;
const CHECKING: u16 = 3;
const CHECKED: u16 = 4;

const ASTRAY: &str = "an element points astray";

struct Checker<'a> {
    words: &'a [u64],
    kinds: Vec<u16>,
    unchecked: usize,
}

/// Checks that the parts fill the image, that each is as the builder makes it, that each pointer leads to a part of the
/// right kind, and that no array contains itself.
pub fn check(words: &[u64]) -> Result<(), &'static str> {
    let mut checker = Checker { words, kinds: vec![0; words.len()], unchecked: 0 };
    let mut end = 0;
    for part in parts(words) {
        let is_array = part.elements.is_some();
        if !is_array && !is_terminated(&words[part.start..part.end]) {
            return Err("a string has no end");
        }
        checker.kinds[part.start] = if is_array { UNCHECKED } else { STRING };
        checker.unchecked += usize::from(is_array);
        end = part.end;
    }
    if end != words.len() || checker.kinds.get(ROOT) != Some(&UNCHECKED) {
        return Err("its parts do not fill the image");
    }
    checker.array(ROOT, 0)?;
    if checker.unchecked == 0 { Ok(()) } else { Err("an array belongs to no other") }
}

fn is_terminated(string: &[u64]) -> bool {
    string[STRING_HASH] != 0
        && bytemuck::cast_slice::<u64, u8>(&string[STRING_HEAD_WORDS..])[string[STRING_LEN] as usize] == 0
}

impl Checker<'_> {
    /// Gives the levels of arrays below this one.
    fn array(&mut self, start: usize, depth: u16) -> Result<u16, &'static str> {
        let words = self.words;
        let Some(Part { end, elements: Some((first, width)), .. }) = Part::at(words, start) else { return Err(ASTRAY) };
        let len = (end - first) / width;
        if !self.has_sound_head(start, first, len, width == 2) {
            return Err("an array's head is wrong");
        }
        self.kinds[start] = CHECKING;
        self.unchecked -= 1;
        let mut height = 0;
        for (index, element) in words[first..end].chunks_exact(width).enumerate() {
            if let [_, link, hash, key] = *element {
                let next = (link >> 32) as u32;
                let has_key =
                    key == 0 || matches!(self.part(key), Some((at, STRING)) if words[at + STRING_HASH] == hash);
                if !has_key || (next != EMPTY_SLOT && next as usize >= index) {
                    return Err("a key is wrong");
                }
            }
            match u8::try_from(element[1] as u32) {
                Ok(code::NULL..=code::FLOAT) => {}
                Ok(code::STRING) if matches!(self.part(element[0]), Some((_, STRING))) => {}
                Ok(code::ARRAY) => height = height.max(self.inner_array(element[0], depth + 1)? + 1),
                _ => return Err(ASTRAY),
            }
        }
        self.kinds[start] = CHECKED + height;
        Ok(height)
    }

    fn inner_array(&mut self, pointer: u64, depth: u16) -> Result<u16, &'static str> {
        match self.part(pointer) {
            Some((at, UNCHECKED)) if depth < MAX_HEIGHT => self.array(at, depth),
            Some((_, kind @ CHECKED..)) if depth + (kind - CHECKED) < MAX_HEIGHT => Ok(kind - CHECKED),
            Some((_, UNCHECKED..)) => Err("an array contains itself, or is nested too deep"),
            _ => Err(ASTRAY),
        }
    }

    #[inline]
    fn part(&self, pointer: u64) -> Option<(usize, u16)> {
        let at = position(self.words, pointer);
        pointer.wrapping_sub(self.words[0]).is_multiple_of(8).then_some((at, *self.kinds.get(at)?))
    }

    fn has_sound_head(&self, start: usize, first: usize, len: usize, is_vector: bool) -> bool {
        let (head, slots) = self.words[start..first].split_at(ARRAY_HEAD_WORDS);
        let (flags, slot_words) = if is_vector { (STATIC_KEYS | PACKED, 1) } else { (STATIC_KEYS, table_size(len)) };
        let in_use = if is_vector { 0 } else { len };
        let data = self.words[0].wrapping_add(first as u64 * 8);
        head == super::array_head(len, flags, slot_words, data, head[NEXT_KEY].cast_signed())
            && bytemuck::cast_slice::<u64, u32>(slots).iter().all(|&slot| slot.wrapping_add(1) as usize <= in_use)
    }
}
