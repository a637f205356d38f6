//! Dates as people write them. All become ISO text, which sorts as the dates do.

use unicode_normalization::UnicodeNormalization;

/// Whether 01/02/2024 starts with its day or its month.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DateOrder {
    /// It is 1 February.
    DayFirst,
    /// It is 2 January.
    MonthFirst,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Two digits below this are a year of this century.
const PIVOT: u32 = 50;

/// `2024-02`, `2024-02-01` or `2024-02-01 13:30:00`. A time zone is dropped: the day is as written.
pub(crate) fn read(text: &str, order: DateOrder) -> Option<String> {
    if text.len() > 48 || !text.contains(char::is_numeric) {
        return None;
    }
    let text = text.trim().nfkc().collect::<String>().to_lowercase();
    let (date, time) = match text.find(':') {
        Some(colon) => text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        None => (text.as_str(), ""),
    };
    let date = date.strip_suffix('t').filter(|_| !time.is_empty()).unwrap_or(date);
    let is_dotted = date.contains('.');
    let parts = date.split(|c: char| c.is_whitespace() || "-/.,–".contains(c));
    let parts: Vec<&str> =
        parts.filter(|part| !["", "of", "at"].contains(part) && named(part, &WEEKDAYS).is_none()).collect();
    let month = |part: &str| named(part, &MONTHS);
    let (year, month, day) = match parts[..] {
        [y, m] if y.len() == 4 && m.len() == 2 && !is_dotted && month(y).is_none() => (y, small(m)?, None),
        [m, y] if y.len() == 4 && m.len() == 2 && !is_dotted => (y, small(m)?, None),
        [m, y] if y.len() == 4 => (y, month(m)?, None),
        [m, d, y] if month(m).is_some() => (y, month(m)?, Some(d)),
        [y, m, d] if y.len() == 4 && small(y).is_none() => (y, small(m).or(month(m))?, Some(d)),
        [d, m, y] if month(m).is_some() => (y, month(m)?, Some(d)),
        // Three numbers with only spaces between them are more often a code.
        [..] if !date.contains(['-', '/', '.']) => return None,
        [d, m, y] if is_dotted || order == DateOrder::DayFirst => (y, small(m)?, Some(d)),
        [m, d, y] => (y, small(m)?, Some(d)),
        _ => return None,
    };
    let year = match (year.len(), year.parse::<u32>().ok()?) {
        (4, year @ 1000..3000) => year,
        (2, year) => year + if year < PIVOT { 2000 } else { 1900 },
        _ => return None,
    };
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let last = *days.get(month.checked_sub(1)? as usize)?;
    let Some(day) = day else { return time.is_empty().then(|| format!("{year}-{month:02}")) };
    let day = small(day).filter(|day| (1..=last).contains(day))?;
    Some(format!("{year}-{month:02}-{day:02}{}", clock(time)?))
}

/// The number, from 1, of the name that `part` is or abbreviates.
fn named(part: &str, names: &[&str]) -> Option<u32> {
    names.iter().position(|name| part.len() >= 3 && name.starts_with(part)).map(|index| index as u32 + 1)
}

/// One or two digits, perhaps as an ordinal.
fn small(part: &str) -> Option<u32> {
    let digits = ["st", "nd", "rd", "th"].iter().find_map(|end| part.strip_suffix(end)).unwrap_or(part);
    digits.parse().ok().filter(|_| digits.len() <= 2)
}

/// A space and the time of day; nothing for none, or for midnight.
fn clock(time: &str) -> Option<String> {
    if time.is_empty() {
        return Some(String::new());
    }
    let (digits, rest) =
        time.split_at(time.find(|c: char| !c.is_ascii_digit() && c != ':').unwrap_or(time.len()));
    let mut parts = digits.split(':').map(small);
    let (mut hour, minute, second) = (parts.next()??, parts.next()??, parts.next().unwrap_or(Some(0))?);
    if rest.contains("am") || rest.contains("pm") {
        hour = hour % 12 + if rest.contains("pm") { 12 } else { 0 };
    }
    match (hour, minute, second) {
        (0, 0, 0) => Some(String::new()),
        (..24, ..60, ..=60) => Some(format!(" {hour:02}:{minute:02}:{second:02}")),
        _ => None,
    }
}

/// What the cells of a column show about the order of day and month.
#[derive(Default)]
pub(super) struct Evidence {
    day_first: bool,
    month_first: bool,
    /// The first cell that is a different date in each order.
    pub ambiguous: Option<String>,
}

impl Evidence {
    /// False if the cell is no date.
    pub fn note(&mut self, cell: &str) -> bool {
        match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| read(cell, order)) {
            [None, None] => return false,
            [Some(_), None] => self.day_first = true,
            [None, Some(_)] => self.month_first = true,
            [one, other] if one != other => drop(self.ambiguous.get_or_insert_with(|| cell.to_owned())),
            _ => {}
        }
        true
    }

    pub fn is_silent(&self) -> bool {
        !self.day_first && !self.month_first
    }

    pub fn order(&self) -> Option<DateOrder> {
        let order = if self.day_first { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        (self.day_first != self.month_first).then_some(order)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_usual_spellings() {
        for cell in [
            "2022-03-01",
            "2022/3/1",
            "2022-03-01T00:00:00.000Z",
            "01.03.2022",
            "3/1/22",
            "1 March 2022",
            "01-Mar-22",
            "Tue, March 1st, 2022",
            "1st of Mar. 2022",
            "3/1/2022 12:00 AM",
        ] {
            assert_eq!(read(cell, DateOrder::MonthFirst).as_deref(), Some("2022-03-01"), "{cell}");
        }
        for (cell, date) in [
            ("1/3/2022 1:05 pm", "2022-03-01 13:05:00"),
            ("June 2022", "2022-06"),
            ("2022-06", "2022-06"),
            ("5 August 1999", "1999-08-05"),
        ] {
            assert_eq!(read(cell, DateOrder::DayFirst).as_deref(), Some(date), "{cell}");
        }
    }

    #[test]
    fn leaves_the_rest_alone() {
        for cell in
            ["2022", "2022-02-30", "2022-13", "1.2.3", "1234.05", "12 11 2022", "555-1234", "12:30", "May"]
        {
            assert_eq!(read(cell, DateOrder::DayFirst), None, "{cell}");
        }
    }
}
