//! Dates without the date parser, which takes most of the time that `unserialize()` spends on one.
//!
//! `unserialize()` goes by the wall clock and the zone. A copy of another date of that zone, set to the timestamp, is the
//! same date if it shows the same wall clock and that time does not occur twice.

use super::packed::forms::DATE_INTS;
use crate::zend::{Class, Function, Object, OwnedArray, PhpResult, Zval, ffi, runtime};

const DAY_SECONDS: i64 = 86_400;
/// The last six digits of a wall clock.
const TIME_OF_DAY: i64 = 1_000_000;
const MAX_YEAR: i64 = 9999;
const MAX_TIMESTAMP: i64 = 1 << 40;

/// A date's timestamp and wall clock.
#[derive(Clone, Copy)]
pub struct Moment {
    timestamp: i64,
    /// Year, month, day, hour, minute and second, as one number with two digits for each but the year.
    wall_clock: i64,
    microseconds: i64,
}

/// The zone's kind in one byte, as `CET` can be of two kinds, and then its name.
pub struct ZoneName(Vec<u8>);

/// Tells which dates of one zone are far from a change of its clocks.
pub struct ZoneRules {
    can_change: bool,
    /// A date to try timestamps on, made at first need.
    probe: Option<Prototype>,
}

/// A date from which others of its class and zone are made.
#[derive(Clone)]
pub struct Prototype {
    date: Zval,
    set_timestamp: Function,
    is_immutable: bool,
}

impl Moment {
    /// None if the year has a sign or more than four digits.
    #[inline]
    pub fn of(date: &Object) -> Option<Self> {
        let date = date.date()?;
        let [year, rest @ ..] = date.wall_clock;
        let is_usual = (0..=MAX_YEAR).contains(&year)
            && rest.iter().all(|field| (0..100).contains(field))
            && (0..1_000_000).contains(&date.microseconds)
            && (-MAX_TIMESTAMP..MAX_TIMESTAMP).contains(&date.timestamp);
        is_usual.then(|| Self {
            timestamp: date.timestamp,
            wall_clock: rest.iter().fold(year, |digits, field| digits * 100 + field),
            microseconds: date.microseconds,
        })
    }

    pub fn to_ints(self) -> [i64; DATE_INTS] {
        [self.timestamp, self.wall_clock, self.microseconds]
    }

    pub fn from_ints([timestamp, wall_clock, microseconds]: [i64; DATE_INTS]) -> Self {
        Self { timestamp, wall_clock, microseconds: microseconds.clamp(0, 999_999) }
    }

    /// As `__serialize` gives it.
    pub fn text(self) -> String {
        let [month, day, hour, minute, second] =
            [8, 6, 4, 2, 0].map(|digits| self.wall_clock / 10_i64.pow(digits) % 100);
        let year = self.wall_clock / 10_i64.pow(10);
        format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{:06}", self.microseconds)
    }

    /// As `unserialize()` makes it.
    pub fn parse(self, class: Class, zone: &ZoneName) -> PhpResult {
        let mut fields = OwnedArray::new();
        fields.set("date", self.text());
        fields.set("timezone_type", zone.kind());
        fields.set("timezone", zone.name());
        let date = class.instantiate()?;
        date.call_method("__unserialize", &[fields.into()]).map(|_| date)
    }
}

impl ZoneName {
    /// From what a date's `__serialize` gave.
    pub fn of(fields: &Zval) -> Option<Self> {
        let fields = fields.as_array().filter(|fields| fields.len() == 3)?;
        let kind = u8::try_from(fields.get("timezone_type")?.as_int()?).ok()?;
        Some(Self([&[kind], fields.get("timezone")?.as_bytes()?].concat()))
    }

    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self(bytes.into())
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn kind(&self) -> i64 {
        self.0.first().map_or(0, |&kind| kind.into())
    }

    pub fn name(&self) -> &[u8] {
        self.0.get(1..).unwrap_or_default()
    }
}

impl ZoneRules {
    pub fn of(zone: &ZoneName) -> Self {
        Self { can_change: zone.kind() == i64::from(ffi::TIMELIB_ZONETYPE_ID) && zone.name() != b"UTC", probe: None }
    }

    #[inline]
    pub fn is_far_from_a_change(&mut self, date: &Object, moment: Moment) -> PhpResult<bool> {
        if !self.can_change {
            return Ok(true);
        }
        match date.is_near_a_change(DAY_SECONDS) {
            Some(is_near) => Ok(!is_near),
            None => self.shows_the_same_time(date, moment),
        }
    }

    /// Whether the clocks show the same time of day a day earlier and a day later.
    #[inline(never)]
    fn shows_the_same_time(&mut self, date: &Object, moment: Moment) -> PhpResult<bool> {
        if self.probe.is_none() {
            self.probe = Prototype::new(runtime::call_function("DateTime::createFromInterface", &[date.into()])?);
        }
        let Some(probe) = &self.probe else { return Ok(false) };
        let date = probe.date.as_object().expect("a prototype is an object");
        for shift in [-DAY_SECONDS, DAY_SECONDS] {
            probe.set_timestamp.call(date, &[(moment.timestamp + shift).into()])?;
            if Moment::of(date).is_none_or(|other| (other.wall_clock - moment.wall_clock) % TIME_OF_DAY != 0) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Prototype {
    /// None unless `date` is exactly a `DateTime` or a `DateTimeImmutable`. Nothing else may change it while this is used.
    pub fn new(date: Zval) -> Option<Self> {
        let class = date.as_object().map(Object::class).filter(|class| class.is_date())?;
        let is_immutable = class.full_name().bytes() != b"DateTime";
        Some(Self { date, set_timestamp: class.method("setTimestamp")?, is_immutable })
    }

    /// None if the zone's rules are no longer those that the date was written under.
    pub fn at(&self, moment: Moment) -> PhpResult<Option<Zval>> {
        let prototype = self.date.as_object().expect("a prototype is an object");
        let copy = if self.is_immutable { None } else { prototype.cloned()? };
        let target = copy.as_ref().and_then(Zval::as_object).unwrap_or(prototype);
        let date = self.set_timestamp.call(target, &[moment.timestamp.into()])?;
        let is_right = |object: &&Object| Moment::of(object).is_some_and(|made| made.wall_clock == moment.wall_clock);
        let Some(object) = date.as_object().filter(is_right) else { return Ok(None) };
        object.set_microseconds(moment.microseconds);
        Ok(Some(date))
    }
}
