//! The control structures of a function: which words belong together.

use std::collections::BTreeMap;

use super::Keyword::{self, *};

/// A statement of a function: its line, and its place among the line's statements.
pub type Position = (usize, usize);

/// A statement that starts with a keyword, and where it can lead.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub keyword: Keyword,
    /// What opens its structure. For `:Leave` and `:Continue`, that is the loop.
    pub opener: Position,
    /// The clause whose condition this one is part of.
    pub head: Position,
    /// The next `:AndIf` or `:OrIf` of that condition.
    pub chained: Option<Position>,
    /// For a head: the last clause of its condition, and the next segment's or the closer.
    pub last: Position,
    pub next: Position,
    /// For an opener: its closer.
    pub closer: Position,
}

/// Where a control structure goes on.
#[derive(Clone, Copy, Debug)]
pub enum Destination {
    Start(Position),
    /// A clause as its structure enters it, and not as the segment before it would.
    Clause(Position),
}

impl Destination {
    fn after((line, part): Position) -> Self {
        Self::Start((line, part + 1))
    }
}

#[derive(Debug, Default)]
pub struct Outline(BTreeMap<Position, Clause>);

/// A structure that has not been closed.
struct Open {
    keyword: Keyword,
    opener: Position,
    /// The clause that started its present segment.
    segment: Position,
}

impl Outline {
    /// A failure says what does not fit.
    pub fn new(keywords: impl Iterator<Item = (Position, Keyword)>) -> Result<Self, String> {
        let mut outline = Self::default();
        let mut open: Vec<Open> = Vec::new();
        for (position, keyword) in keywords {
            outline.add(&mut open, position, keyword).ok_or_else(|| {
                format!(
                    "{} in line {} belongs to no control structure",
                    keyword.spelling(),
                    position.0
                )
            })?;
        }
        match open.pop() {
            Some(Open {
                keyword, opener, ..
            }) => Err(format!(
                "{} in line {} has no end",
                keyword.spelling(),
                opener.0
            )),
            None => Ok(outline),
        }
    }

    pub fn clause(&self, position: Position) -> Option<Clause> {
        self.0.get(&position).copied()
    }

    /// What follows the end of the structure that opens here.
    pub fn past(&self, opener: Position) -> Option<Destination> {
        let closer = self.clause(self.clause(opener)?.closer)?;
        Some(Destination::after(closer.last))
    }

    /// What follows one clause of a condition. The rest of its `:AndIf` or `:OrIf` clauses run
    /// only if needed.
    pub fn after_test(&self, position: Position, holds: bool) -> Option<Destination> {
        let clause = self.clause(position)?;
        if let Some(chained) = clause.chained
            && holds == (self.clause(chained)?.keyword == AndIf)
        {
            return Some(Destination::after(position));
        }
        let head = self.clause(clause.head)?;
        match (holds, head.keyword) {
            (true, _) => Some(Destination::after(head.last)),
            (false, While) => self.past(head.opener),
            (false, Until) => Some(Destination::Start(head.opener)),
            (false, _) => Some(Destination::Clause(head.next)),
        }
    }

    fn add(&mut self, open: &mut Vec<Open>, position: Position, keyword: Keyword) -> Option<()> {
        let mut clause = Clause {
            keyword,
            opener: position,
            head: position,
            chained: None,
            last: position,
            next: position,
            closer: position,
        };
        match keyword {
            _ if keyword.closer().is_some() => open.push(Open {
                keyword,
                opener: position,
                segment: position,
            }),
            GoTo | Return => {}
            Leave | Continue => {
                clause.opener = open.iter().rfind(|own| own.keyword.is_loop())?.opener
            }
            AndIf | OrIf => {
                let previous = self.0.values_mut().next_back()?;
                let fits = matches!(previous.keyword, If | ElseIf | While | Until)
                    || previous.keyword == keyword;
                previous.chained = Some(fits.then_some(position)?);
                (clause.opener, clause.head) = (previous.opener, previous.head);
                self.0.get_mut(&clause.head)?.last = position;
            }
            _ => {
                let structure = open.last_mut()?;
                let segment = self.0.get_mut(&structure.segment)?;
                let fits = match keyword {
                    _ if keyword.divides() && segment.keyword == Else => false,
                    ElseIf => structure.keyword == If,
                    Else => matches!(structure.keyword, If | Select | Trap | Hold),
                    Case | CaseList => matches!(structure.keyword, Select | Trap),
                    Until => matches!(structure.keyword, While | Repeat),
                    _ => keyword == End || structure.keyword.closer() == Some(keyword),
                };
                segment.next = fits.then_some(position)?;
                (clause.opener, structure.segment) = (structure.opener, position);
                if !keyword.divides() {
                    self.0.get_mut(&clause.opener)?.closer = position;
                    open.pop();
                }
            }
        }
        self.0.insert(position, clause);
        Some(())
    }
}
