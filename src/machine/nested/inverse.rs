//! The inverses that a negative power uses. A primitive's is written in APL.

use std::rc::{Rc, Weak};

use crate::dialect::vocabulary::{Meaning, Operator};
use crate::dialect::{Along, Monadic};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::syntax::{Place, Script};
use crate::workspace::{Callable, Dfn, Operand, Operation};

/// Solves `⍵ = f x`.
fn monadic(spelling: &str, meaning: Option<Meaning>) -> Option<&'static str> {
    Some(match (spelling, meaning) {
        (_, Some(Meaning::Monadic(Monadic::Mix))) => "{↓⍵}",
        ("+", _) => "{+⍵}",
        ("-", _) => "{-⍵}",
        ("÷", _) => "{÷⍵}",
        ("*", _) => "{⍟⍵}",
        ("⍟", _) => "{*⍵}",
        ("○", _) => "{⍵÷○1}",
        ("~", _) => "{~⍵}",
        ("⌽", _) => "{⌽⍵}",
        ("⊖", _) => "{⊖⍵}",
        ("⍉", _) => "{⍉⍵}",
        ("⌹", _) => "{⌹⍵}",
        ("⊢" | "⊣" | "⌷", _) => "{⍵}",
        ("⊂", _) => "{⎕ML←0 ⋄ ⊃⍵}",
        ("↓", _) => "{⎕ML←0 ⋄ ↑⍵}",
        ("⍳", _) => "{⍴⍵}",
        ("⍕", _) => "{⍎⍵}",
        ("⍎", _) => "{⍕⍵}",
        ("⎕UCS", _) => "{⎕UCS ⍵}",
        _ => return None,
    })
}

/// Solves `⍵ = ⍺ f x`.
fn for_right(spelling: &str) -> Option<&'static str> {
    Some(match spelling {
        "+" => "{⍵-⍺}",
        "-" => "{⍺-⍵}",
        "×" => "{⍵÷⍺}",
        "÷" => "{⍺÷⍵}",
        "*" => "{⍺⍟⍵}",
        "⍟" => "{⍺*⍵}",
        "○" => "{(-⍺)○⍵}",
        "=" => "{⍺=⍵}",
        "≠" => "{⍺≠⍵}",
        "⌽" => "{(-⍺)⌽⍵}",
        "⊖" => "{(-⍺)⊖⍵}",
        "⍉" => "{(⍋⍺)⍉⍵}",
        "⊢" => "{⍵}",
        "\\" => "{⍺/⍵}",
        "⍀" => "{⍺⌿⍵}",
        "⊤" => "{⍺⊥⍵}",
        "⊥" => "{0≠⍴⍴⍺:⍺⊤⍵ ⋄ m←⌈/0,|,⍵ ⋄ ((⌈⍺⍟1+m)⍴⍺)⊤⍵}",
        "⎕UCS" => "{⍺ ⎕UCS ⍵}",
        _ => return None,
    })
}

/// Solves `⍵ = x f ⍺`.
fn for_left(spelling: &str) -> Option<&'static str> {
    Some(match spelling {
        "+" | "×" | "=" | "≠" => for_right(spelling)?,
        "-" => "{⍵+⍺}",
        "÷" => "{⍵×⍺}",
        "*" => "{⍵*÷⍺}",
        "⍟" => "{⍺*÷⍵}",
        "⊣" => "{⍵}",
        _ => return None,
    })
}

/// Solves `⍵ = x f x`.
fn for_both(spelling: &str) -> Option<&'static str> {
    Some(match spelling {
        "+" => "{⍵÷2}",
        "×" => "{⍵*0.5}",
        "⌈" | "⌊" => "{⍵}",
        _ => return None,
    })
}

fn of_scan(spelling: &str, along: Along) -> Option<String> {
    let (undo, identity) = match spelling {
        "+" => ('-', 0),
        "×" => ('÷', 1),
        "≠" => ('≠', 0),
        "=" => ('=', 1),
        _ => return None,
    };
    let join = if along == Along::First { '⍪' } else { ',' };
    Some(format!("{{0=⍴⍴⍵:⍵ ⋄ ⍵{undo}(⍴⍵)↑{identity}{join}⍵}}"))
}

impl Machine {
    pub(super) fn inverse(&self, function: &Callable, dyadic: bool) -> Result<Callable> {
        self.invert(function, dyadic)
            .ok_or_else(|| ErrorKind::Domain.because("the function has no known inverse"))
    }

    fn written(&self, text: &str) -> Callable {
        let script = Rc::new(Script::new(text.into(), Place::Dfn));
        Dfn {
            script,
            name: None,
            space: self.workspace.names.current,
            outer: Weak::new(),
            marks: Dfn::marks_of(&crate::workspace::Definition {
                locked: true,
                ..Default::default()
            }),
        }
        .into()
    }

    fn invert(&self, function: &Callable, dyadic: bool) -> Option<Callable> {
        let (operator, left, right) = match function.operation() {
            Operation::Primitive(own, _) if dyadic => {
                return Some(self.written(for_right(&own.spelling)?));
            }
            Operation::Primitive(own, _) => {
                return Some(self.written(monadic(&own.spelling, own.senses.monadic)?));
            }
            Operation::Axis(reverse, _) if !dyadic => {
                return matches!(&*reverse.as_primitive()?.spelling, "⌽" | "⊖")
                    .then(|| function.clone());
            }
            Operation::Derived {
                operator,
                left,
                right,
            } => (operator.as_primitive()?, left, right.as_ref()),
            _ => return None,
        };
        let spelling =
            |operand: &Operand| Some(operand.callable()?.as_primitive()?.spelling.clone());
        let inverted = |operand: &Operand, dyadic| {
            self.invert(operand.callable()?, dyadic)
                .map(Operand::Function)
        };
        let derived = |left, right| self.derived(&operator.spelling, left, right).ok();
        match (operator.senses.operator?, left, right) {
            (Operator::Each, ..) => derived(inverted(left, dyadic)?, None),
            (Operator::Commute, ..) => {
                Some(self.written(if dyadic { for_left } else { for_both }(&spelling(left)?)?))
            }
            (Operator::Scan(along), ..) => Some(self.written(&of_scan(&spelling(left)?, along)?)),
            (Operator::Power, _, Some(count @ Operand::Value(_))) => {
                derived(inverted(left, dyadic)?, Some(count.clone()))
            }
            (Operator::Compose, Operand::Value(_), Some(bound)) => {
                derived(left.clone(), Some(inverted(bound, true)?))
            }
            (Operator::Compose, _, Some(bound @ Operand::Value(_))) => derived(
                bound.clone(),
                Some(Operand::Function(self.written(for_left(&spelling(left)?)?))),
            ),
            (Operator::Compose, _, Some(first)) => {
                let operator = self.written(if dyadic {
                    "{⍵⍵ ⍺ ⍺⍺ ⍵}"
                } else {
                    "{⍵⍵ ⍺⍺ ⍵}"
                });
                let (left, right) = (inverted(left, dyadic)?, Some(inverted(first, false)?));
                Callable::compound(Operation::Derived {
                    operator,
                    left,
                    right,
                })
                .ok()
            }
            (Operator::Product, _, Some(times))
                if dyadic && *spelling(left)? == *"+" && *spelling(times)? == *"×" =>
            {
                Some(self.written("{⍵⌹⍺}"))
            }
            _ => None,
        }
    }
}
