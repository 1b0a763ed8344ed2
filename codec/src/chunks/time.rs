//! #11tIME

use super::{ChunkData, Context, be16};
use crate::{ChunkType, Rule, fields::Fields};

/// tIME, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    pub year: u16,
    pub month: u8,
    pub day: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

impl ChunkData for Time {
    const TYPE: ChunkType = ChunkType(*b"tIME");
    const ONCE: Option<Rule> = Some(Rule::TimeOnce);

    fn read(fields: &mut Fields, _: &mut Context) -> Option<Self> {
        fields.length(7, Rule::TimeLength)?;
        let year = fields.u16("year");
        fields.require(year >= 100, Rule::TimeFullYear, || format!("year is {year}; it should have all its digits"));
        let month = fields.u8_in("month", 1..=12, Rule::TimeMonthRange);
        let day = fields.u8_in("day", 1..=31, Rule::TimeDayRange);
        let days = days_in(year, month);
        fields.require(day <= days || day > 31, Rule::TimeCalendar, || {
            format!("day is {day}; month {month} of {year} has {days}")
        });
        let hour = fields.u8_in("hour", 0..=23, Rule::TimeHourRange);
        let minute = fields.u8_in("minute", 0..=59, Rule::TimeMinuteRange);
        // 60 is a leap second.
        let second = fields.u8_in("second", 0..=60, Rule::TimeSecondRange);
        if (year, month, day) == (1970, 1, 1) {
            let message = || "1 January 1970: an unset clock or a reproducible build".into();
            fields.findings.add(Rule::TimeEpoch, fields.chunk, message);
        }
        Some(Self { year, month, day, hour, minute, second })
    }

    fn write(&self) -> Option<Vec<u8>> {
        Some([be16(&[self.year]), vec![self.month, self.day, self.hour, self.minute, self.second]].concat())
    }
}

fn days_in(year: u16, month: u8) -> u8 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u8::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}
