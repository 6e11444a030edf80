//! The words of the control structures.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    If,
    ElseIf,
    AndIf,
    OrIf,
    Else,
    While,
    Repeat,
    Until,
    For,
    In,
    InEach,
    Select,
    Case,
    CaseList,
    Trap,
    With,
    Hold,
    GoTo,
    Return,
    Leave,
    Continue,
    End,
    EndIf,
    EndWhile,
    EndRepeat,
    EndFor,
    EndSelect,
    EndTrap,
    EndWith,
    EndHold,
}

use Keyword::*;

const KEYWORDS: [Keyword; 30] = [
    If, ElseIf, AndIf, OrIf, Else, While, Repeat, Until, For, In, InEach, Select, Case, CaseList,
    Trap, With, Hold, GoTo, Return, Leave, Continue, End, EndIf, EndWhile, EndRepeat, EndFor,
    EndSelect, EndTrap, EndWith, EndHold,
];

impl Keyword {
    /// The word is given without its colon, in either case.
    pub fn named(word: &str) -> Option<Self> {
        KEYWORDS
            .into_iter()
            .find(|keyword| keyword.spelling()[1..].eq_ignore_ascii_case(word))
    }

    pub fn spelling(self) -> String {
        format!(":{self:?}")
    }

    /// The word that ends the structure which this one opens.
    pub fn closer(self) -> Option<Self> {
        Some(match self {
            If => EndIf,
            While => EndWhile,
            Repeat => EndRepeat,
            For => EndFor,
            Select => EndSelect,
            Trap => EndTrap,
            With => EndWith,
            Hold => EndHold,
            _ => return None,
        })
    }

    pub fn is_loop(self) -> bool {
        matches!(self, While | Repeat | For)
    }

    /// Whether it ends one segment of a structure and starts another.
    pub fn divides(self) -> bool {
        matches!(self, ElseIf | Else | Case | CaseList)
    }

    pub fn takes_expression(self) -> bool {
        matches!(
            self,
            If | ElseIf
                | AndIf
                | OrIf
                | While
                | Until
                | For
                | Select
                | Case
                | CaseList
                | Trap
                | With
                | Hold
                | GoTo
        )
    }
}
