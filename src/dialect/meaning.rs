//! What a glyph can mean, in any system. The vocabulary says which glyph has which meaning.

/// The monadic scalar functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MonadicScalar {
    Identity,
    Negate,
    Signum,
    Reciprocal,
    Ceiling,
    Floor,
    Exponential,
    Logarithm,
    Magnitude,
    Factorial,
    PiTimes,
    Not,
}

/// The dyadic scalar functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DyadicScalar {
    Add,
    Subtract,
    Multiply,
    Divide,
    Maximum,
    Minimum,
    Power,
    Logarithm,
    Residue,
    Binomial,
    Circle,
    And,
    Or,
    Nand,
    Nor,
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
    NotEqual,
}

/// The axis that a function takes when brackets name none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Along {
    First,
    Last,
}

/// The monadic primitives that are pure functions of an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Monadic {
    Scalar(MonadicScalar),
    /// A relation or logical function, which has no monadic form. XM6 treats it as a scalar
    /// function all the same, and finds that out only at the first element.
    MissingScalar,
    Roll,
    Interval,
    Shape,
    Ravel,
    Reverse(Along),
    Transpose,
    GradeUp,
    GradeDown,
    MatrixInverse,
}

/// The dyadic primitives that are pure functions of two arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dyadic {
    Scalar(DyadicScalar),
    Deal,
    IndexOf,
    Member,
    Reshape,
    Catenate(Along),
    Take,
    Drop,
    Rotate(Along),
    Transpose,
    Compress(Along),
    Expand(Along),
    Decode,
    Encode,
    MatrixDivide,
}
