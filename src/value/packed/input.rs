//! Opening packed bytes, and taking tokens from them.

use std::marker::PhantomData;

use super::{MEMORY_UNIT, NO_NEXT_KEY, SMALL, TOKEN_BYTES, checksum, kind};

/// Bytes that are not as they were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: u8,
    pub number: u64,
}

/// A packed value, with its parts found.
#[derive(Clone, Copy)]
pub struct Packed<'a> {
    bytes: &'a [u8],
    /// About what it takes as a PHP value, or as an image.
    pub php_bytes: usize,
    pub graph: Option<Graph>,
}

#[derive(Clone, Copy)]
pub struct Graph {
    forms_start: usize,
    forms_end: usize,
    /// As `unserialize_max_depth` counts it, or `NEEDS_TEXT`.
    pub depth: u32,
}

/// The bytes from the next token to the end of the footer.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    next: *const u8,
    end: *const u8,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> Packed<'a> {
    #[inline]
    pub fn open(bytes: &'a [u8], is_graph: bool) -> Result<Self, Damaged> {
        let (summed, sum) = bytes.split_last_chunk().ok_or(Damaged)?;
        if checksum(summed) != *sum {
            return Err(Damaged);
        }
        Self::open_unchecked(bytes, is_graph)
    }

    /// Without the checksum. Damage may then give another value, but does no other harm.
    #[inline]
    pub fn open_unchecked(bytes: &'a [u8], is_graph: bool) -> Result<Self, Damaged> {
        let (rest, _sum) = bytes.split_last_chunk::<4>().ok_or(Damaged)?;
        let (rest, units) = rest.split_last_chunk().ok_or(Damaged)?;
        let php_bytes = u32::from_le_bytes(*units) as usize * MEMORY_UNIT;
        if !is_graph {
            return Ok(Self { bytes, php_bytes, graph: None });
        }
        let (rest, depth) = rest.split_last_chunk().ok_or(Damaged)?;
        let (rest, forms_start) = rest.split_last_chunk().ok_or(Damaged)?;
        let forms_start = u64::from_le_bytes(*forms_start) as usize;
        if forms_start > rest.len() {
            return Err(Damaged);
        }
        let graph = Graph { forms_start, forms_end: rest.len(), depth: u32::from_le_bytes(*depth) };
        Ok(Self { bytes, php_bytes, graph: Some(graph) })
    }

    #[inline]
    pub fn value(&self) -> Input<'a> {
        Input::over(self.bytes)
    }

    /// Each element takes a byte at least, so a value that announces more is damaged.
    #[inline]
    pub fn max_elements(&self) -> usize {
        self.bytes.len()
    }

    /// The forms, and how many bytes come after them.
    #[inline]
    pub(super) fn forms_input(&self) -> (Input<'a>, usize) {
        match self.graph {
            Some(graph) => (Input::over(&self.bytes[graph.forms_start..]), self.bytes.len() - graph.forms_end),
            None => (Input::over(&[]), 0),
        }
    }

    pub(super) fn forms_bytes(&self) -> &'a [u8] {
        self.graph.map_or(&[], |graph| &self.bytes[graph.forms_start..graph.forms_end])
    }
}

impl<'a> Input<'a> {
    /// Two addresses, of which a step changes only one, are quicker than a slice.
    #[inline(always)]
    fn over(bytes: &'a [u8]) -> Self {
        Self { next: bytes.as_ptr(), end: bytes.as_ptr_range().end, bytes: PhantomData }
    }

    #[inline(always)]
    pub fn rest(&self) -> &'a [u8] {
        // SAFETY: both addresses are within the bytes that this was made over, and `next` never passes `end`.
        unsafe { std::slice::from_raw_parts(self.next, self.end.offset_from_unsigned(self.next)) }
    }

    #[inline(always)]
    pub fn token(&mut self) -> Result<Token, Damaged> {
        let &[first, ref following @ ..] = self.rest().first_chunk::<TOKEN_BYTES>().ok_or(Damaged)?;
        let kind = first >> 4;
        let low = first & 15;
        let (len, number) = match low {
            ..SMALL => (1, low.into()),
            SMALL => (2, following[0].into()),
            _ => {
                let width = 1 << (low & 3);
                (1 + width, u64::from_le_bytes(*following) & u64::MAX >> (64 - 8 * width))
            }
        };
        self.next = self.next.wrapping_add(len);
        Ok(Token { kind, number })
    }

    #[inline(always)]
    pub fn bytes(&mut self, len: u64) -> Result<&'a [u8], Damaged> {
        let bytes = self.rest().get(..len as usize).ok_or(Damaged)?;
        self.next = self.next.wrapping_add(bytes.len());
        Ok(bytes)
    }

    #[inline]
    pub fn int(&mut self) -> Result<i64, Damaged> {
        self.token()?.as_int().ok_or(Damaged)
    }
}

impl Token {
    #[inline(always)]
    pub fn of_int(int: i64) -> Self {
        if int < 0 {
            Self { kind: kind::NEGATIVE, number: !int.cast_unsigned() }
        } else {
            Self { kind: kind::INT, number: int.cast_unsigned() }
        }
    }

    #[inline(always)]
    pub fn as_int(self) -> Option<i64> {
        match self.kind {
            kind::INT => Some(self.number.cast_signed()),
            kind::NEGATIVE => Some(!self.number.cast_signed()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn of_float(float: f64) -> Self {
        Self { kind: kind::FLOAT, number: float.to_bits().swap_bytes() }
    }

    #[inline(always)]
    pub fn float(self) -> f64 {
        f64::from_bits(self.number.swap_bytes())
    }

    /// The sign goes last, so that small keys and `NO_NEXT_KEY` are both short.
    #[inline]
    pub fn of_next_key(key: i64) -> Self {
        Self { kind: kind::NEXT_KEY, number: (key ^ NO_NEXT_KEY).cast_unsigned().rotate_left(1) }
    }

    #[inline]
    pub fn next_key(self) -> i64 {
        self.number.rotate_right(1).cast_signed() ^ NO_NEXT_KEY
    }
}
