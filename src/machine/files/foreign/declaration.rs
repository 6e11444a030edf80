//! The text of a declaration: `[result] library|function [argument]...`.
//!
//! A type is `[direction] [special] letter [width] [array]`, or a structure in braces, whose
//! members are aligned as C aligns them.

use crate::error::{Error, ErrorKind, Result};

const DEEPEST_STRUCTURE: usize = 32;
const LARGEST_TYPE: usize = 1 << 30;

#[derive(Debug)]
pub struct Declaration {
    pub result: Option<Parameter>,
    pub library: String,
    pub name: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    Both,
}

/// How many elements lie at a pointer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    One,
    /// As many as each call gives.
    Open,
    /// The same, with a zero after them.
    Terminated,
    /// The same, with their count before them.
    Counted,
}

#[derive(Debug)]
pub struct Parameter {
    /// None if it is passed by value.
    pub direction: Option<Direction>,
    pub extent: Extent,
    pub kind: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Signed,
    Unsigned,
    Character,
    Float,
    Decimal,
    Complex,
}

#[derive(Debug)]
pub enum Type {
    /// Of so many bytes.
    Scalar(Scalar, usize),
    Array(Box<Type>, usize),
    /// Each member has its offset.
    Structure {
        members: Vec<(usize, Type)>,
        size: usize,
        alignment: usize,
    },
}

impl Type {
    pub fn size(&self) -> usize {
        match self {
            Self::Scalar(_, size) | Self::Structure { size, .. } => *size,
            Self::Array(element, count) => element.size().saturating_mul(*count),
        }
    }

    pub fn alignment(&self) -> usize {
        match self {
            Self::Scalar(Scalar::Complex, _) => size_of::<f64>(),
            Self::Scalar(_, alignment) | Self::Structure { alignment, .. } => *alignment,
            Self::Array(element, _) => element.alignment(),
        }
    }
}

fn malformed(cause: impl Into<String>) -> Error {
    ErrorKind::Domain.because(cause.into())
}

impl Declaration {
    pub fn parse(text: &str) -> Result<Self> {
        let (before, after) = (text.split_once('|'))
            .ok_or_else(|| malformed("a declaration is [result] library|function [arguments]"))?;
        let (result, library) = before
            .trim()
            .rsplit_once(' ')
            .unwrap_or(("", before.trim()));
        let (name, parameters) = after.trim().split_once(' ').unwrap_or((after.trim(), ""));
        let library = [".C32", ".P32"]
            .iter()
            .find_map(|own| library.strip_suffix(own))
            .unwrap_or(library);
        let (mut result, parameters) = (
            Reader(result).parameters()?,
            Reader(parameters).parameters()?,
        );
        if library.is_empty() || result.len() > 1 {
            return Err(malformed(
                "at most one result stands before the library's name",
            ));
        }
        let is_array =
            |own: &Parameter| own.extent != Extent::One || matches!(own.kind, Type::Array(..));
        if parameters
            .iter()
            .any(|own| own.direction.is_none() && is_array(own))
        {
            return Err(malformed(
                "an array or a string needs a direction: <, > or =",
            ));
        }
        if result.iter().any(|own| {
            own.extent != Extent::Terminated && (own.direction.is_some() || is_array(own))
        }) {
            return Err(malformed(
                "a result is a value, or a string that ends in a null",
            ));
        }
        Ok(Self {
            result: result.pop(),
            library: library.to_owned(),
            name: name.trim_end_matches('&').to_owned(),
            parameters,
        })
    }
}

/// What is left of a list of types.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn take(&mut self, prefix: &str) -> bool {
        let is_there =
            (self.0.get(..prefix.len())).is_some_and(|own| own.eq_ignore_ascii_case(prefix));
        if is_there {
            self.0 = &self.0[prefix.len()..];
        }
        is_there
    }

    fn choose<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices
            .iter()
            .find(|(prefix, _)| self.take(prefix))
            .map(|&(_, own)| own)
    }

    fn number(&mut self) -> Option<usize> {
        let rest = self.0.trim_start_matches(|own: char| own.is_ascii_digit());
        let digits = &self.0[..self.0.len() - rest.len()];
        self.0 = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    fn has_more(&mut self) -> bool {
        self.0 = self.0.trim_start();
        !self.0.is_empty()
    }

    fn parameters(mut self) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        while self.has_more() {
            let direction = self.choose(&[
                ("<", Direction::In),
                (">", Direction::Out),
                ("=", Direction::Both),
            ]);
            let special = self.choose(&[("0", Extent::Terminated), ("#", Extent::Counted)]);
            let kind = self.kind(0)?;
            let open = self.take("[]").then_some(Extent::Open);
            let kind = match (special, kind) {
                (Some(_), Type::Array(element, _)) => *element,
                (_, kind) => kind,
            };
            if special.is_some() && !matches!(kind, Type::Scalar(..)) {
                return Err(malformed("a string is not made of structures"));
            }
            let extent = special.or(open).unwrap_or(Extent::One);
            parameters.push(Parameter {
                direction,
                extent,
                kind,
            });
        }
        Ok(parameters)
    }

    fn kind(&mut self, depth: usize) -> Result<Type> {
        let mut kind = if self.take("{") {
            self.structure(depth)?
        } else {
            self.scalar()?
        };
        if !self.0.starts_with("[]") && self.take("[") {
            let count = self.number().filter(|&count| count > 0 && self.take("]"));
            let count = count.ok_or_else(|| malformed("an array is [] or [length]"))?;
            kind = Type::Array(Box::new(kind), count);
        }
        if kind.size() > LARGEST_TYPE {
            return Err(ErrorKind::Limit.because("the type is too large"));
        }
        Ok(kind)
    }

    fn structure(&mut self, depth: usize) -> Result<Type> {
        if depth >= DEEPEST_STRUCTURE {
            return Err(ErrorKind::Limit.because("the structures nest too deep"));
        }
        let (mut members, mut end, mut alignment) = (Vec::new(), 0_usize, 1);
        while !(self.has_more() && !members.is_empty() && self.take("}")) {
            let member = self.kind(depth + 1)?;
            let offset = end.next_multiple_of(member.alignment());
            (end, alignment) = (offset + member.size(), alignment.max(member.alignment()));
            members.push((offset, member));
        }
        let size = end.next_multiple_of(alignment);
        Ok(Type::Structure {
            members,
            size,
            alignment,
        })
    }

    fn scalar(&mut self) -> Result<Type> {
        if self.choose(&[("PP", ()), ("A", ()), ("Z", ())]).is_some() {
            let cause =
                "the types A, Z and PP pass arrays in Dyalog's own layout, which typeball lacks";
            return Err(ErrorKind::Nonce.because(cause).notable());
        }
        // The usual width comes first.
        let types: [(&str, (Scalar, &[usize])); 8] = [
            ("I", (Scalar::Signed, &[4, 1, 2, 8])),
            ("U", (Scalar::Unsigned, &[4, 1, 2, 8])),
            ("P", (Scalar::Unsigned, &[size_of::<usize>()])),
            ("C", (Scalar::Character, &[1, 2, 4])),
            ("T", (Scalar::Character, &[4, 1, 2])),
            ("F", (Scalar::Float, &[8, 4])),
            ("D", (Scalar::Decimal, &[16])),
            ("J", (Scalar::Complex, &[16])),
        ];
        let (scalar, widths) = (self.choose(&types))
            .ok_or_else(|| malformed(format!("a type is needed at \"{}\"", self.0)))?;
        let width = self.number().unwrap_or(widths[0]);
        if !widths.contains(&width) {
            return Err(malformed(format!("the type's width is one of {widths:?}")));
        }
        Ok(Type::Scalar(scalar, width))
    }
}
