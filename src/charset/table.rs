//! The format that all the tables of `charsets/` share.
//!
//! They are compiled in and every one is read by a test, so a malformed row may panic.

/// The fields of each row, without the comments and the line that names the columns.
pub fn rows(table: &'static str) -> impl Iterator<Item = Vec<&'static str>> {
    let lines = table.lines().filter(|line| !line.starts_with('#'));
    lines.skip(1).map(|line| line.split('\t').collect())
}

/// The inner character that a field shows, if it shows one.
pub fn glyph(field: &str) -> Option<char> {
    super::from_unicode(field).chars().next()
}

/// The characters of a field such as `U+0041 U+0332`.
pub fn code_points(field: &str) -> String {
    let numbers = field.split_whitespace().map(|point| hex(&point[2..]));
    numbers.filter_map(char::from_u32).collect()
}

pub fn hex(field: &str) -> u32 {
    u32::from_str_radix(field, 16).expect("a table holds hexadecimal here")
}
