//! A *form* says what the objects that have it are: their class, and which values follow each of them.
//!
//! ```text
//! form = a token of its `Way` and its count of properties, fingerprint, a slot for each property, names
//! ```
//!
//! The names are needed only once in a request, or for `unserialize()`, so they can be skipped at one step.

use super::input::{Damaged, Input, Packed};
use super::kind;
use super::packer::put_token;

/// In place of a slot. The property's name comes before its value.
pub const DYNAMIC: u32 = u32::MAX;
/// A date is its timestamp, its wall clock and its microseconds.
pub const DATE_INTS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// A value for each of the form's properties. The names are those of the slots, and empty for `DYNAMIC`.
    Slots,
    /// A map, which is all of the object's properties.
    Table,
    /// An array for `__unserialize()`.
    Data,
    /// `DATE_INTS` ints. The form names the zone.
    Date,
    /// Nothing. The form names the enum's case.
    Case,
}

#[derive(Clone, Copy)]
pub struct Form<'a> {
    pub way: Way,
    /// Of the class as the writer had it.
    pub fingerprint: u64,
    pub property_count: usize,
    slots: Input<'a>,
    names: Input<'a>,
}

/// The forms of a value that is being written.
#[derive(Default)]
pub struct Writer {
    bytes: Vec<u8>,
    names: Vec<u8>,
    count: u64,
}

impl Writer {
    pub fn clear(&mut self) {
        self.bytes.clear();
        self.count = 0;
    }

    pub fn capacity_bytes(&self) -> usize {
        self.bytes.capacity() + self.names.capacity()
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Gives the form's number. The first name is the class's.
    pub fn add<'n>(&mut self, way: Way, fingerprint: u64, slots: &[u32], names: impl Iterator<Item = &'n [u8]>) -> u64 {
        put_token(&mut self.bytes, way as u8, slots.len() as u64);
        self.bytes.extend(fingerprint.to_le_bytes());
        for slot in slots {
            put_token(&mut self.bytes, kind::INT, slot.wrapping_add(1).into());
        }
        self.names.clear();
        for name in names {
            put_token(&mut self.names, kind::STRING, name.len() as u64);
            self.names.extend_from_slice(name);
        }
        put_token(&mut self.bytes, kind::STRING, self.names.len() as u64);
        self.bytes.extend_from_slice(&self.names);
        self.count += 1;
        self.count - 1
    }
}

impl<'a> Packed<'a> {
    /// In the order of their numbers.
    #[inline]
    pub fn forms(&self) -> impl Iterator<Item = Result<Form<'a>, Damaged>> + use<'a> {
        let (mut input, bytes_after) = self.forms_input();
        std::iter::from_fn(move || (input.rest().len() > bytes_after).then(|| Form::take(&mut input)))
    }
}

impl<'a> Form<'a> {
    #[inline]
    fn take(input: &mut Input<'a>) -> Result<Self, Damaged> {
        const WAYS: [Way; 5] = [Way::Slots, Way::Table, Way::Data, Way::Date, Way::Case];
        let head = input.token()?;
        let way = *WAYS.get(usize::from(head.kind)).ok_or(Damaged)?;
        let fingerprint = u64::from_le_bytes(input.bytes(8)?.try_into().or(Err(Damaged))?);
        let slots = *input;
        for _ in 0..head.number {
            input.token()?;
        }
        let names_len = input.token()?.number;
        let names = *input;
        input.bytes(names_len)?;
        Ok(Self { way, fingerprint, property_count: head.number as usize, slots, names })
    }

    #[inline]
    pub fn slots(&self) -> impl Iterator<Item = u32> + use<'a> {
        let mut input = self.slots;
        (0..self.property_count).map_while(move |_| Some((input.token().ok()?.number as u32).wrapping_sub(1)))
    }

    /// The class's name, and the names that follow it.
    pub fn names(&self) -> Result<(&'a [u8], Names<'a>), Damaged> {
        let mut names = Names(self.names);
        Ok((names.take()?, names))
    }
}

pub struct Names<'a>(Input<'a>);

impl<'a> Names<'a> {
    pub fn take(&mut self) -> Result<&'a [u8], Damaged> {
        let len = self.0.token()?.number;
        self.0.bytes(len)
    }
}
