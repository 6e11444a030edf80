//! Access control: the three states of a shared variable, and the accesses that must wait.

/// Whether to interlock my sets, my partner's sets, my uses and my partner's uses.
pub type Control = [bool; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Set,
    Use,
}

/// The state, as one owner sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Nothing has been set, or the last value has been used by the other owner.
    Seen,
    SetByMe,
    SetByPartner,
}

/// Each owner can only add to what the other has asked for.
pub fn combine(mine: Control, partners: Control) -> Control {
    std::array::from_fn(|index| mine[index] || partners[index ^ 1])
}

impl State {
    pub fn inhibits(self, access: Access, control: Control) -> bool {
        match access {
            Access::Set => control[0] && self == Self::SetByMe,
            Access::Use => control[2] && self != Self::SetByPartner,
        }
    }
}
