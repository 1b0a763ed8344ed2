//! #11tIME

use super::{ChunkData, Context, be16};
use crate::{ChunkType, Rule, fields::Fields};

/// tIME: when the image was last changed, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Time {
    /// The year, with all its digits.
    pub year: u16,
    /// 1 to 12.
    pub month: u8,
    /// 1 to 31.
    pub day: u8,
    /// 0 to 23.
    pub hour: u8,
    /// 0 to 59.
    pub minute: u8,
    /// 0 to 60, where 60 is a leap second.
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
        // A day above 31 has its finding already.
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
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    match month {
        2 if is_leap => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn february_follows_the_gregorian_calendar() {
        assert_eq!([1900, 2000, 2023, 2024].map(|year| days_in(year, 2)), [28, 29, 28, 29]);
    }
}
