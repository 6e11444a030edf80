//! The one instruction set that both grammars compile to.

use super::{Class, Control, Keyword, Slot};
use crate::dialect::vocabulary::{Service, Setting};
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic};

/// Operands are pushed from right to left: the right argument, any axis, the left argument.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    Constant(u32),
    /// Checks that the variable has a value, and pushes a reference to it.
    Refer(Slot),
    Fetch(Slot),
    Setting(Setting),
    /// An omitted subscript or item.
    Omitted,
    /// Gathers so many operands into a list.
    List(u32),
    /// Moves the top operand down beneath so many others.
    Bury(u32),
    Monadic {
        function: Monadic,
        axis: bool,
    },
    Dyadic {
        function: Dyadic,
        axis: bool,
    },
    /// A dyadic scalar function without an axis, which most of a program is made of.
    Scalar(DyadicScalar),
    Reduce {
        function: DyadicScalar,
        along: Along,
        axis: bool,
    },
    Scan {
        function: DyadicScalar,
        along: Along,
        axis: bool,
    },
    Inner(DyadicScalar, DyadicScalar),
    Outer(DyadicScalar),
    Index(u32),
    Service {
        service: Service,
        arguments: u8,
    },
    /// The weight is what the call's surroundings take on XM6's parser stack.
    Call {
        slot: Slot,
        arguments: u8,
        weight: u16,
    },
    EvaluatedInput {
        weight: u16,
    },
    CharacterInput,
    /// Fails if the call before it gave no value.
    Require,
    Assign(Slot),
    AssignIndexed(Slot, u32),
    AssignSetting(Setting),
    AssignSettingIndexed(Setting, u32),
    Output {
        bare: bool,
    },
    Control(Control, Slot),
    /// DOMAIN ERROR if the operand so far beneath the top holds characters.
    RefuseCharacters(u8),
    /// Raises one of the code's faults.
    Fail(u32),
    /// Lets an observer look. It holds its own index.
    Pause(u32),
    Branch,
    /// `→` alone.
    Escape,
    Finish(Ending),
    Step(Step),
}

/// What becomes of a statement's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Shown,
    Assigned,
    /// It is the result of a call, which may have been an assignment itself.
    Returned,
    /// The line is empty or a comment.
    Nothing,
}

impl Instruction {
    /// By how much it changes the number of operands.
    pub(super) fn effect(self) -> i64 {
        use Instruction::*;
        match self {
            Step(step) => step.effect(),
            Constant(_) | Refer(_) | Fetch(_) | Setting(_) | Omitted => 1,
            EvaluatedInput { .. } | CharacterInput => 1,
            List(count) => 1 - i64::from(count),
            Monadic { axis, .. } | Reduce { axis, .. } | Scan { axis, .. } => -i64::from(axis),
            Dyadic { axis, .. } => -1 - i64::from(axis),
            Scalar(_) | Inner(..) | Outer(_) => -1,
            Index(count) | AssignIndexed(_, count) | AssignSettingIndexed(_, count) => {
                -i64::from(count)
            }
            Service { service, arguments } => {
                1 - i64::from(arguments) - i64::from(service.takes_axis())
            }
            Call { arguments, .. } => 1 - i64::from(arguments),
            Bury(_) | Require | Assign(_) | AssignSetting(_) | Output { .. } | Control(..) => 0,
            RefuseCharacters(_) | Fail(_) | Pause(_) | Branch | Escape | Finish(_) => 0,
        }
    }

    /// Whether it applies a function or assigns, in the flat grammar.
    pub fn is_operation(self) -> bool {
        use Instruction::*;
        matches!(
            self,
            Monadic { .. }
                | Dyadic { .. }
                | Scalar(_)
                | Reduce { .. }
                | Scan { .. }
                | Inner(..)
                | Outer(_)
                | Index(_)
                | Service { .. }
                | Call { .. }
                | Assign(_)
                | AssignIndexed(..)
        )
    }

    /// Whether other lines can run, or names change their class, before it is done.
    pub(super) fn can_wait(self) -> bool {
        use Step::{Apply, Member, Modify, Store, Within};
        matches!(
            self,
            Self::Call { .. }
                | Self::Service { .. }
                | Self::EvaluatedInput { .. }
                | Self::Step(Apply(_) | Member(_) | Within(_) | Modify { .. } | Store { .. })
        )
    }
}

/// The instructions for functions as values, strands, namespaces and control structures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    /// Pushes what a name means, array or function, looking first among a dfn's locals.
    Lookup(Slot),
    AssignLocal(Slot),
    /// Pushes one of the code's primitives.
    Primitive(u32),
    /// Pushes one of the code's dfns.
    Braces(u32),
    /// Gives operands to one of the code's primitives: any right one, then the left.
    Derive {
        operator: u32,
        dyadic: bool,
    },
    /// The same for an operator that lies between them.
    DeriveDefined {
        dyadic: bool,
    },
    /// Joins an axis and a function.
    DeriveAxis,
    /// Applies the function that lies between so many arguments.
    Apply(u8),
    /// Turns a numeric constant into a list of its items, for a strand.
    Spread,
    Strand(u32),
    /// Takes namespaces, and pushes what the name in this constant means there.
    Member(u32),
    /// Takes namespaces, and evaluates the text of this constant there.
    Within(u32),
    /// Takes namespaces and a function, and pushes the function as it runs there.
    Qualify,
    /// The line was compiled for an operand of this class, and is compiled again if it is not.
    Expect(Class),
    /// Pushes a name as the target of an assignment.
    Target(Slot),
    /// The same for the name in this constant, in the namespaces on top.
    TargetIn(u32),
    /// Each of these takes a target, and leaves the value that was assigned.
    /// In a dfn, a name without a dot is local.
    Store {
        local: bool,
    },
    StoreIndexed(u32),
    StoreSelected {
        discloses: bool,
        eaches: u16,
    },
    /// Beneath the target are a path and the old array.
    StorePicked,
    /// Beneath the target are any subscripts, as a list, and the function.
    Modify {
        indexed: bool,
    },
    /// Replaces an array by the stand-in from which places are selected.
    Places,
    /// Pushes again the operand so far beneath the top.
    Copy(u8),
    /// Pushes the items of the value on top, for so many names.
    Unpack(u32),
    Discard,
    /// Skips the statement if `⍺` has a meaning.
    DefaultLeft,
    Guard,
    ErrorGuard,
    Keyword(Keyword),
    /// The segment before this clause has run to its end.
    EndSegment,
    /// Goes on into the body of a loop.
    Proceed,
}

impl Step {
    fn effect(self) -> i64 {
        use Step::*;
        match self {
            Lookup(_) | Primitive(_) | Braces(_) | Target(_) | Copy(_) => 1,
            AssignLocal(_) | Spread | Member(_) | Within(_) | Expect(_) | TargetIn(_) | Places => 0,
            DefaultLeft | Keyword(_) | EndSegment | Proceed => 0,
            Derive { dyadic, .. } => -i64::from(dyadic),
            DeriveAxis | Qualify | Store { .. } | Discard | Guard | ErrorGuard => -1,
            DeriveDefined { dyadic } => -1 - i64::from(dyadic),
            Apply(arguments) => -i64::from(arguments),
            Strand(count) => 1 - i64::from(count),
            StoreIndexed(count) => -1 - i64::from(count),
            StoreSelected { .. } => -2,
            StorePicked => -3,
            Modify { indexed } => -2 - i64::from(indexed),
            Unpack(count) => i64::from(count),
        }
    }
}
