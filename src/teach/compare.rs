//! One line in every system: the answers side by side, and the rules that part them.

use super::blame::{Cause, blame};
use super::lookup::{self, Sense};
use super::page::{self, columns, titles, wrap};
use super::trial::{Bench, Printed};
use crate::dialect::{ALL, Dialect};

/// So many rows of an answer are shown.
const MOST_ROWS: usize = 24;
const MOST_ROWS_IN_PANEL: usize = 5;
const BAR: &str = " │ ";

pub struct Comparison<'a> {
    bench: &'a Bench,
    line: &'a str,
    pub answers: Vec<(&'static Dialect, Printed)>,
}

/// The systems that gave one answer, and its rows.
struct Column {
    systems: Vec<&'static Dialect>,
    rows: Vec<String>,
}

impl Column {
    fn width(&self) -> usize {
        let titles = self.systems.iter().map(|system| columns(system.title));
        let rows = self.rows.iter().map(|row| columns(row));
        titles.chain(rows).max().unwrap_or(0)
    }
}

/// The systems, gathered by what each has.
fn gather<T: PartialEq>(
    each: impl IntoIterator<Item = (&'static Dialect, T)>,
) -> Vec<(Vec<&'static Dialect>, T)> {
    let mut groups: Vec<(Vec<_>, T)> = Vec::new();
    for (system, own) in each {
        match groups.iter_mut().find(|group| group.1 == own) {
            Some(group) => group.0.push(system),
            None => groups.push((vec![system], own)),
        }
    }
    groups
}

fn band_width(band: &[Column]) -> usize {
    let widths = band.iter().map(|column| column.width() + columns(BAR));
    widths.sum::<usize>().saturating_sub(columns(BAR))
}

/// Sets columns side by side, under their titles.
fn band(band: &[Column]) -> Vec<String> {
    let widths: Vec<usize> = band.iter().map(Column::width).collect();
    let part = |cells: Vec<Vec<&str>>| {
        let height = cells.iter().map(Vec::len).max().unwrap_or(0);
        let row = |row| {
            let cell = |(cells, &width): (&Vec<&str>, _)| {
                page::pad(cells.get(row).copied().unwrap_or(""), width)
            };
            Vec::from_iter(cells.iter().zip(&widths).map(cell)).join(BAR)
        };
        Vec::from_iter((0..height).map(row))
    };
    let heads = |column: &Column| column.systems.iter().map(|system| system.title).collect();
    let rule = Vec::from_iter(widths.iter().map(|&width| "─".repeat(width))).join("─┼─");
    let bodies = (band.iter()).map(|column| column.rows.iter().map(String::as_str).collect());
    [
        part(band.iter().map(heads).collect()),
        vec![rule],
        part(bodies.collect()),
    ]
    .concat()
}

impl<'a> Comparison<'a> {
    pub fn new(bench: &'a Bench, line: &'a str) -> Result<Self, String> {
        // The asker's own `⎕ML` stands for a system that has several.
        let systems = ALL.iter().map(|&system| match bench.dialect {
            own if own.name == system.name => own,
            _ => system,
        });
        let answers = systems.map(|system| Ok((system, bench.run(system, &[line])?)));
        Ok(Self {
            bench,
            line,
            answers: answers.collect::<Result<_, String>>()?,
        })
    }

    fn columns(&self, most_rows: usize, width: usize) -> Vec<Column> {
        let column = |(system, printed): &(&'static Dialect, Printed)| {
            let mut rows = page::clip(printed.rows(), most_rows, width);
            rows.extend(printed.cut.iter().map(|cause| format!("({cause})")));
            if rows.is_empty() {
                rows.push("(no output)".into());
            }
            let systems = vec![*system];
            Column { systems, rows }
        };
        self.answers.iter().map(column).collect()
    }

    fn merged(columns: Vec<Column>) -> Vec<Column> {
        let each = (columns.into_iter()).map(|column| (column.systems[0], column.rows));
        let groups = gather(each).into_iter();
        Vec::from_iter(groups.map(|(systems, rows)| Column { systems, rows }))
    }

    /// A column for each system if there is room, and otherwise for each answer.
    fn table(&self, width: usize) -> Vec<String> {
        let mut columns = self.columns(MOST_ROWS, width);
        if band_width(&columns) > width {
            columns = Self::merged(columns);
        }
        let (mut lines, mut rest) = (Vec::new(), &columns[..]);
        while !rest.is_empty() {
            let fitting = (2..=rest.len()).take_while(|&count| band_width(&rest[..count]) <= width);
            let (first, later) = rest.split_at(fitting.last().unwrap_or(1));
            lines.extend(band(first));
            lines.push(String::new());
            rest = later;
        }
        lines
    }

    /// What parts each system from the one before it.
    fn causes(&self) -> Result<Vec<Cause>, String> {
        let all_fail = self.answers.iter().all(|answer| answer.1.error.is_some());
        let mut causes = Vec::new();
        for ((old, before), (new, after)) in self.answers.iter().zip(&self.answers[1..]) {
            // How an error is reported is beside the point, unless nothing else differs.
            let is_one_error = before.error.is_some() && before.error == after.error;
            if before.text != after.text && (all_fail || !is_one_error) {
                for cause in blame(self.bench, self.line, (old, before), (new, after))? {
                    if !causes.contains(&cause) {
                        causes.push(cause);
                    }
                }
            }
        }
        Ok(causes)
    }

    /// A line for each group of systems that has the same thing to say.
    fn by_system(&self, width: usize, say: &dyn Fn(&Dialect) -> String) -> Vec<String> {
        let groups = gather(
            self.answers
                .iter()
                .map(|&(system, _)| (system, say(system))),
        );
        let lines = |(systems, text): &(Vec<_>, String)| {
            wrap(&format!("  {}: {text}", titles(systems)), 4, width)
        };
        groups.iter().flat_map(lines).collect()
    }

    /// The words of the line that do not mean the same in every system.
    fn unsettled_words(&self) -> Vec<(String, Vec<Sense>)> {
        let is_partial = |sense: &Sense| !self.answers.iter().all(|answer| sense.is_in(answer.0));
        let partial = |spelling: String| {
            let senses = lookup::senses(&spelling).into_iter();
            let senses =
                Vec::from_iter(senses.filter(|sense| sense.is_word() && is_partial(sense)));
            (!senses.is_empty()).then_some((spelling, senses))
        };
        let words = lookup::spellings_in(self.line).into_iter();
        words.filter_map(partial).collect()
    }

    fn describe(&self, cause: Cause, width: usize) -> Vec<String> {
        match cause {
            Cause::Rule(rule) => {
                let heading = format!(
                    "Rule: {} ({}). {}",
                    rule.name(),
                    rule.aspect(),
                    rule.about()
                );
                let mut lines = wrap(&heading, 2, width);
                lines.extend(self.by_system(width, &|system| rule.full_answer(system)));
                lines.iter().map(|line| line.replace('`', "")).collect()
            }
            Cause::Vocabulary => self.describe_words(width),
            _ => wrap(&self.name(cause), 0, width),
        }
    }

    fn describe_words(&self, width: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for (spelling, senses) in self.unsettled_words() {
            lines.push(format!("Vocabulary: {spelling}"));
            lines.extend(self.by_system(width, &|system| {
                let own = senses.iter().filter(|sense| sense.is_in(system));
                let names = |senses: Vec<&Sense>| {
                    let mut names = Vec::from_iter(senses.iter().map(|sense| sense.name));
                    names.dedup();
                    names
                };
                match names(own.collect()) {
                    none if none.is_empty() => {
                        format!("no {}", names(senses.iter().collect()).join(", no "))
                    }
                    own => own.join(", "),
                }
            }));
        }
        if lines.is_empty() {
            let text = "Vocabulary: a glyph or a system name in what the line calls.";
            return wrap(text, 2, width);
        }
        lines
    }

    fn name(&self, cause: Cause) -> String {
        match cause {
            Cause::Rule(rule) => rule.name(),
            Cause::Vocabulary => {
                let words = self.unsettled_words().into_iter().map(|word| word.0);
                format!("vocabulary {}", Vec::from_iter(words).join(" "))
            }
            Cause::Level => "⎕ML itself differs.".into(),
            Cause::Chance => "The answer changes from one run to the next.".into(),
            Cause::Unfinished => "Not every rule was tried, for want of time or of input.".into(),
        }
    }

    /// The table, the causes of any errors, and the rules.
    pub fn report(&self, width: usize) -> Result<Vec<String>, String> {
        let mut lines = self.table(width);
        let failed = |(system, printed): &(_, Printed)| Some((*system, printed.error.clone()?));
        for (systems, error) in gather(self.answers.iter().filter_map(failed)) {
            lines.extend(wrap(
                &format!("Error in {}: {error}", titles(&systems)),
                2,
                width,
            ));
        }
        let causes = self.causes()?;
        let first = &self.answers[0].1.text;
        if self.answers.iter().all(|answer| answer.1.text == *first) {
            lines.push("All five systems agree.".into());
        }
        for cause in causes {
            lines.extend(self.describe(cause, width));
        }
        Ok(lines)
    }

    /// The same in brief, for a narrow panel.
    pub(super) fn summary(&self, width: usize) -> Result<Vec<String>, String> {
        let mut lines = page::clip([self.line].into_iter(), 1, width);
        for column in Self::merged(self.columns(MOST_ROWS_IN_PANEL, width.saturating_sub(2))) {
            lines.extend(wrap(&format!("{}:", titles(&column.systems)), 0, width));
            lines.extend(column.rows.iter().map(|row| format!("  {row}")));
        }
        let names = Vec::from_iter(self.causes()?.into_iter().map(|cause| self.name(cause)));
        if !names.is_empty() {
            lines.extend(wrap(&format!("Differs by: {}", names.join("; ")), 2, width));
        }
        Ok(lines)
    }
}
