//! Times and dates, as IBM's systems printed them.

use std::time::Duration;

use jiff::civil::{DateTime, Time};

use crate::workspace::Stamp;

/// Hours, minutes and seconds in ten columns.
pub fn clock(time: Duration) -> String {
    let seconds = time.as_secs();
    format!(
        "{:4}.{:02}.{:02}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )
}

pub(super) fn moment(time: DateTime) -> String {
    of_save(&Stamp {
        time,
        odd_date: None,
    })
}

pub(super) fn of_save(stamp: &Stamp) -> String {
    let since_midnight = stamp
        .time
        .time()
        .duration_since(Time::midnight())
        .unsigned_abs();
    let date = stamp.odd_date.clone().unwrap_or_else(|| {
        let date = stamp.time.date();
        format!(
            "{:02}/{:02}/{:02}",
            date.month(),
            date.day(),
            date.year().rem_euclid(100)
        )
    });
    format!(
        "{} {date}",
        clock(since_midnight + Duration::from_millis(500))
    )
}
