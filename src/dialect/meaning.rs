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
    /// The same for a logical function, whose argument XM6 first tests for 0 and 1.
    MissingLogical,
    Roll,
    Interval,
    Shape,
    Ravel,
    Reverse(Along),
    Transpose,
    GradeUp,
    GradeDown,
    MatrixInverse,
    /// The positions of the ones in a Boolean vector.
    Where,
    /// The argument itself.
    Same,
    /// A matrix with a row for each cell along the first axis.
    Table,
    Enclose,
    /// A list of one element, which holds the argument.
    Imbed,
    /// One array from the items, each padded to the largest.
    Mix,
    Split,
    First,
    /// The same structure, with zeros for numbers and blanks for characters.
    Type,
    Enlist,
    Depth,
    /// The depth, negated unless it is uniform.
    SignedDepth,
    Unique,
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
    /// Replicate too, where the dialect takes counts.
    Compress(Along),
    Expand(Along),
    Decode,
    Encode,
    MatrixDivide,
    Left,
    Right,
    Match,
    NotMatch,
    Union,
    Intersection,
    Without,
    Find,
    /// A piece begins at each 1.
    PartitionedEnclose,
    /// A piece begins at each rise, and zeros are left out.
    Partition,
    Pick,
    /// Indexing by a vector of subscripts.
    Index,
    /// By the collating sequence on the left.
    GradeUp,
    GradeDown,
}
