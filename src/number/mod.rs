//! The floating-point systems, behind one trait, and their conversion to and from decimal.

/// How the 64 bits of a float are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// System/360 long hexadecimal, which truncates.
    Hex,
    /// IEEE 754 double.
    Double,
}
