//! Dates without the date parser, which takes most of the time that `unserialize()` spends on one.
//!
//! `unserialize()` goes by the wall clock and the zone. A copy of another date of that zone, set to the timestamp, is the
//! same date if it shows the same wall clock and that time does not occur twice.

use crate::zend::{Array, Class, Function, Object, PhpResult, Zval};

const DAY_SECONDS: i64 = 86_400;
/// `TIMELIB_ZONETYPE_ID`: a place, whose offset can change.
const ZONE_IS_A_PLACE: i64 = 3;

/// A date's timestamp and wall clock.
#[derive(Clone, Copy)]
pub struct Moment {
    timestamp: i64,
    /// Year, month, day, hour, minute and second, as one number with two digits for each but the year.
    wall_clock: u64,
    microseconds: u32,
}

/// A date from which others of its class and zone are made.
#[derive(Clone)]
pub struct Prototype {
    date: Zval,
    set_timestamp: Function,
    is_immutable: bool,
}

impl Moment {
    /// Gives the zone's kind and name too, as `CET` can be of two kinds. None for a date that has to be parsed. `fields` is what its `__serialize` gave.
    pub fn of(date: &Zval, fields: &Array) -> PhpResult<Option<(Self, Vec<u8>)>> {
        let (Some(text), Some(zone), 3) = (fields.get("date"), fields.get("timezone"), fields.len()) else {
            return Ok(None);
        };
        // "2026-01-01 00:00:00.000000", unless the year has a sign or more digits.
        let Some(text) = text.as_bytes().filter(|text| text.len() == 26 && text[4] == b'-') else { return Ok(None) };
        let number = |text: &[u8]| {
            text.iter().filter(|byte| byte.is_ascii_digit()).fold(0, |sum, digit| sum * 10 + u64::from(digit - b'0'))
        };
        let Some(timestamp) = date.call_method("getTimestamp", &[])?.as_int() else { return Ok(None) };
        let moment = Self { timestamp, wall_clock: number(&text[..19]), microseconds: number(&text[20..]) as u32 };
        let (kind, zone) =
            (fields.get("timezone_type").and_then(|kind| kind.as_int()), zone.as_bytes().unwrap_or_default());
        let can_repeat = kind == Some(ZONE_IS_A_PLACE) && zone != b"UTC";
        let zone = [&kind.unwrap_or(0).to_le_bytes()[..1], zone].concat();
        Ok((!can_repeat || moment.is_far_from_a_change(date)?).then_some((moment, zone)))
    }

    /// Whether the clocks show the same time of day a day earlier and a day later.
    fn is_far_from_a_change(self, date: &Zval) -> PhpResult<bool> {
        let Some(prototype) = Prototype::new(date.clone()) else { return Ok(false) };
        for shift in [-DAY_SECONDS, DAY_SECONDS] {
            let shifted = prototype.at_timestamp(self.timestamp + shift)?;
            if shifted.as_object().and_then(wall_clock_of).map(|clock| clock % 1_000_000)
                != Some(self.wall_clock % 1_000_000)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn to_words(self) -> [u32; 5] {
        let [a, b, c, d] = bytemuck::cast([self.timestamp.cast_unsigned(), self.wall_clock]);
        [a, b, c, d, self.microseconds]
    }

    pub fn from_words([a, b, c, d, microseconds]: [u32; 5]) -> Self {
        let [timestamp, wall_clock]: [u64; 2] = bytemuck::cast([a, b, c, d]);
        Self { timestamp: timestamp.cast_signed(), wall_clock, microseconds }
    }
}

impl Prototype {
    /// None unless `date` is exactly a `DateTime` or a `DateTimeImmutable`. Nothing else may change it while this is used.
    pub fn new(date: Zval) -> Option<Self> {
        let class = date.as_object().map(Object::class).filter(|&class| super::classes::is_date(class))?;
        let is_immutable = class.full_name().bytes() != b"DateTime";
        Some(Self { date, set_timestamp: class.method("setTimestamp")?, is_immutable })
    }

    /// None if the zone's rules are no longer those that the date was written under.
    pub fn at(&self, moment: Moment) -> PhpResult<Option<Zval>> {
        let date = self.at_timestamp(moment.timestamp)?;
        let Some(object) = date.as_object().filter(|object| wall_clock_of(object) == Some(moment.wall_clock)) else {
            return Ok(None);
        };
        // SAFETY: the object is a date, whose other fields have just been found in their places.
        unsafe { object.date_fields().inspect(|fields| (*fields.as_ptr())[6] = moment.microseconds.into()) };
        Ok(Some(date))
    }

    fn at_timestamp(&self, timestamp: i64) -> PhpResult {
        let copy = match self.date.as_object() {
            Some(date) if !self.is_immutable => date.cloned()?,
            _ => None,
        };
        let date = copy.as_ref().unwrap_or(&self.date).as_object().expect("a prototype is an object");
        self.set_timestamp.call(date, &[timestamp.into()])
    }
}

/// As `unserialize()` makes it.
pub fn parse(class: Class, fields: &Zval) -> PhpResult {
    let date = class.instantiate()?;
    date.call_method("__unserialize", std::slice::from_ref(fields)).map(|_| date)
}

fn wall_clock_of(date: &Object) -> Option<u64> {
    // SAFETY: the class is checked first, and the fields are copied at once.
    let fields = super::classes::is_date(date.class()).then(|| unsafe { Some(date.date_fields()?.read()) })??;
    Some(fields[..6].iter().fold(0, |sum: u64, field| sum.wrapping_mul(100).wrapping_add(field.cast_unsigned())))
}
