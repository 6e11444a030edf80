//! Just enough APL to write an example on one line: constants, strands, indexing and the
//! structural primitives, with one glyph for each meaning whatever the dialect.

use crate::array::Value;
use crate::dialect::{Along, Dyadic, Monadic};
use crate::error::Result;
use crate::number;
use crate::primitive::{self, Context};

fn meanings(glyph: char) -> (Option<Monadic>, Option<Dyadic>) {
    use {Along::*, Dyadic as D, Monadic as M};
    let both = |monadic, dyadic| (Some(monadic), Some(dyadic));
    match glyph {
        '⍳' => both(M::Interval, D::IndexOf),
        '⍴' => both(M::Shape, D::Reshape),
        ',' => both(M::Ravel, D::Catenate(Last)),
        '⍪' => both(M::Table, D::Catenate(First)),
        '⌽' => both(M::Reverse(Last), D::Rotate(Last)),
        '⊖' => both(M::Reverse(First), D::Rotate(First)),
        '⍉' => both(M::Transpose, D::Transpose),
        '⍋' => both(M::GradeUp, D::GradeUp),
        '⍒' => both(M::GradeDown, D::GradeDown),
        '↑' => both(M::Mix, D::Take),
        '↓' => both(M::Split, D::Drop),
        '⊂' => both(M::Enclose, D::PartitionedEnclose),
        '⊆' => both(M::Imbed, D::Partition),
        '⊃' => both(M::First, D::Pick),
        '∊' => both(M::Enlist, D::Member),
        '⍷' => both(M::Type, D::Find),
        '≡' => both(M::SignedDepth, D::Match),
        '∪' => both(M::Unique, D::Union),
        '∩' => both(M::Where, D::Intersection),
        '⌷' => both(M::Same, D::Index),
        '~' => (None, Some(D::Without)),
        '/' => (None, Some(D::Compress(Last))),
        '⌿' => (None, Some(D::Compress(First))),
        '\\' => (None, Some(D::Expand(Last))),
        '⍀' => (None, Some(D::Expand(First))),
        _ => (None, None),
    }
}

pub fn value(text: &str, cx: &Context) -> Result<Value> {
    value_with(text, &Value::Int(0), cx)
}

/// The value of an expression in which `V` names an array.
pub fn value_with(text: &str, named: &Value, cx: &Context) -> Result<Value> {
    let mut reader = Reader {
        rest: text,
        named,
        cx,
    };
    Ok(reader.expression()?.expect("an expression"))
}

/// The value of `[i;j]`.
pub fn subscripts(text: &str, cx: &Context) -> Vec<Option<Value>> {
    let mut reader = Reader {
        rest: text,
        named: &Value::Int(0),
        cx,
    };
    reader.brackets().unwrap().expect("brackets")
}

struct Reader<'a> {
    rest: &'a str,
    named: &'a Value,
    cx: &'a Context,
}

impl<'a> Reader<'a> {
    fn accept(&mut self, character: char) -> bool {
        let rest = self.rest.trim_start().strip_prefix(character);
        self.rest = rest.unwrap_or(self.rest.trim_start());
        rest.is_some()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        let (taken, rest) = self
            .rest
            .split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn expression(&mut self) -> Result<Option<Value>> {
        let left = self.operand()?;
        let glyph = self.rest.chars().next().unwrap_or(')');
        let (monadic, Some(dyadic)) = meanings(glyph) else {
            return Ok(left);
        };
        self.accept(glyph);
        let brackets = self.brackets()?;
        let right = self.expression()?.expect("a right argument");
        let result = match left {
            Some(left) => primitive::dyadic(dyadic, left, right, brackets.as_deref(), self.cx),
            None => primitive::monadic(monadic.unwrap(), right, brackets.as_deref(), self.cx),
        };
        result.map(Some)
    }

    fn brackets(&mut self) -> Result<Option<Vec<Option<Value>>>> {
        if !self.accept('[') {
            return Ok(None);
        }
        let mut items = vec![self.expression()?];
        while self.accept(';') {
            items.push(self.expression()?);
        }
        assert!(self.accept(']'));
        Ok(Some(items))
    }

    fn operand(&mut self) -> Result<Option<Value>> {
        let mut items = Vec::new();
        while let Some(item) = self.item()? {
            items.push(item);
        }
        let mut operand = match items.len() {
            0 => return Ok(None),
            1 => items.remove(0),
            _ => primitive::strand(items)?,
        };
        while let Some(subscripts) = self.brackets()? {
            operand = primitive::index(&operand, &subscripts, self.cx)?;
        }
        Ok(Some(operand))
    }

    fn item(&mut self) -> Result<Option<Value>> {
        Ok(Some(if self.accept('(') {
            let inner = self.expression()?.expect("an expression");
            assert!(self.accept(')'));
            inner
        } else if self.accept('\'') {
            let text = Value::text(self.take_while(|character| character != '\''));
            self.accept('\'');
            if text.len() == 1 { text.item(0) } else { text }
        } else if self.accept('⍬') {
            Value::ints([])
        } else if self.accept('V') {
            self.named.clone()
        } else {
            let text = self
                .take_while(|c| c.is_ascii_digit() || "¯.EJ".contains(c))
                .replace('¯', "-");
            let floats = self.cx.floats;
            match (text.parse(), text.parse(), text.split_once('J')) {
                (Ok(bit @ (0 | 1)), ..) => Value::Bit(bit == 1),
                (Ok(int), ..) => Value::Int(int),
                (_, Ok(float), _) => Value::Float(floats, number::from_f64(floats, float).unwrap()),
                (.., Some((re, im))) => Value::complex(num_complex::Complex64::new(
                    re.parse().unwrap(),
                    im.parse().unwrap(),
                )),
                _ => return Ok(None),
            }
        }))
    }
}
