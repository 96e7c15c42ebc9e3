//! What a `DateTime` or a `DateTimeImmutable` holds, read without calling a method.

use std::ffi::CStr;

use super::{Class, Object, ffi};

/// A date as it is now.
#[derive(Clone, Copy)]
pub struct Date {
    /// Year, month, day, hour, minute and second.
    pub wall_clock: [i64; 6],
    pub microseconds: i64,
    pub timestamp: i64,
}

/// Equal only for dates whose zones `serialize()` writes alike. Good for one request.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Zone {
    Offset(i32),
    Abbreviation(Vec<u8>),
    /// By the address of its rules.
    Place(usize),
}

impl Class {
    /// False for their subclasses.
    #[inline]
    pub fn is_date(self) -> bool {
        // SAFETY: both functions only give a global.
        unsafe { self.raw() == ffi::php_date_get_immutable_ce() || self.raw() == ffi::php_date_get_date_ce() }
    }
}

impl Object {
    /// None unless this is a date whose constructor has run.
    #[inline]
    pub fn date(&self) -> Option<Date> {
        // SAFETY: the fields are copied at once.
        let time = unsafe { self.time().as_ref() }?;
        let wall_clock = [time.y, time.m, time.d, time.h, time.i, time.s];
        Some(Date { wall_clock, microseconds: time.us, timestamp: time.sse })
    }

    /// None unless this is a date with a zone.
    #[inline]
    pub fn zone(&self) -> Option<Zone> {
        // SAFETY: the fields are copied at once. An abbreviation is a C string.
        unsafe {
            let time = self.time().as_ref().filter(|time| time.is_localtime != 0)?;
            match time.zone_type {
                ffi::TIMELIB_ZONETYPE_OFFSET => Some(Zone::Offset(time.z)),
                ffi::TIMELIB_ZONETYPE_ID => Some(Zone::Place(time.tz_info.addr())),
                ffi::TIMELIB_ZONETYPE_ABBR if !time.tz_abbr.is_null() => {
                    Some(Zone::Abbreviation(CStr::from_ptr(time.tz_abbr).to_bytes().into()))
                }
                _ => None,
            }
        }
    }

    /// Whether its place's clocks change within so many seconds of it. None unless the zone's table of changes tells.
    #[inline]
    pub fn is_near_a_change(&self, seconds: i64) -> Option<bool> {
        // SAFETY: a place has rules, which last for the request. They have so many changes, and a C string or null.
        let (timestamp, changes, has_more) = unsafe {
            let time = self.time().as_ref().filter(|time| time.zone_type == ffi::TIMELIB_ZONETYPE_ID)?;
            let rules = time.tz_info.as_ref().filter(|rules| !rules.trans.is_null())?;
            let changes = std::slice::from_raw_parts(rules.trans, rules.bit64.timecnt as usize);
            // What holds after the table, such as "CET-1CEST,M3.5.0,M10.5.0/3".
            let has_more =
                || rules.posix_string.is_null() || CStr::from_ptr(rules.posix_string).to_bytes().contains(&b',');
            let next = changes.partition_point(|&change| change < time.sse.saturating_sub(seconds));
            (time.sse, &changes[next..], next == changes.len() && has_more())
        };
        if has_more {
            None
        } else {
            Some(changes.first().is_some_and(|&next| next <= timestamp.saturating_add(seconds)))
        }
    }

    /// For a date that nobody else has.
    #[inline]
    pub fn set_microseconds(&self, microseconds: i64) {
        // SAFETY: no reference to the fields outlasts a call of these methods.
        if let Some(time) = unsafe { self.time().as_mut() } {
            time.us = microseconds;
        }
    }

    #[inline]
    fn time(&self) -> *mut ffi::timelib_time {
        if !self.class().is_date() {
            return std::ptr::null_mut();
        }
        // SAFETY: such an object comes right after this pointer, as `engine.h` checks.
        unsafe { self.raw().cast::<*mut ffi::timelib_time>().sub(1).read() }
    }
}
