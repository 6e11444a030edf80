//! The primitive operators: each checks its operands and arguments, and starts a loop.
//!
//! With scalar primitives for operands there is no loop: the kernels of the old systems do the
//! whole array at once.

use super::apply::no_axis;
use super::loops::Lanes;
use crate::array::{Data, Shape, Value, product};
use crate::dialect::vocabulary::{Meaning, Operator};
use crate::dialect::{Along, Dyadic, DyadicScalar, Monadic};
use crate::error::{Error, ErrorKind, Result};
use crate::machine::Machine;
use crate::primitive::{self, Axis, Subscripts, numeric, structural};
use crate::syntax::Primitive;
use crate::workspace::{Callable, Loop, Operand, Operation};

/// The left operand, and any right one.
pub(super) type Operands<'a> = (&'a Operand, Option<&'a Operand>);

pub(super) fn dyadic_meaning(function: &Callable) -> Option<Dyadic> {
    match function.as_primitive()?.senses.dyadic? {
        Meaning::Dyadic(meaning) => Some(meaning),
        _ => None,
    }
}

pub(super) fn scalar(function: &Callable) -> Option<DyadicScalar> {
    match dyadic_meaning(function)? {
        Dyadic::Scalar(scalar) => Some(scalar),
        _ => None,
    }
}

fn function(operand: Option<&Operand>) -> Result<&Callable> {
    operand
        .and_then(Operand::callable)
        .ok_or_else(|| ErrorKind::Syntax.because("this operand must be a function"))
}

fn no_left_argument() -> Error {
    ErrorKind::Syntax.because("this derived function takes no left argument")
}

fn needs_left_argument() -> Error {
    ErrorKind::Syntax.because("this derived function needs a left argument")
}

pub(super) fn shape_operand(shape: &[usize]) -> Operand {
    Operand::Value(Value::ints(shape.iter().map(|&length| length as i64)))
}

/// The shape in which arrays pair their items. One of a single item extends.
pub(super) fn common_shape<'a>(arrays: impl IntoIterator<Item = &'a Value>) -> Result<Shape> {
    let widest = arrays
        .into_iter()
        .try_fold(None, |widest: Option<&Value>, array| {
            let Some(widest) = widest else {
                return Ok(Some(array));
            };
            match (widest.len() == 1, array.len() == 1) {
                (true, true) => Ok(Some(if array.rank() > widest.rank() {
                    array
                } else {
                    widest
                })),
                (true, false) => Ok(Some(array)),
                (false, true) => Ok(Some(widest)),
                _ if widest.shape() == array.shape() => Ok(Some(widest)),
                _ => {
                    let kind = if widest.rank() == array.rank() {
                        ErrorKind::Length
                    } else {
                        ErrorKind::Rank
                    };
                    Err(kind.because(format!(
                        "the shapes {:?} and {:?} do not agree",
                        widest.shape(),
                        array.shape()
                    )))
                }
            }
        })?;
    Ok(widest.map(|array| array.shape().into()).unwrap_or_default())
}

impl Machine {
    pub(super) fn apply_operator(
        &mut self,
        operator: &Primitive,
        (first, second): Operands,
        brackets: Option<&Subscripts>,
        left: Option<Value>,
        right: Value,
    ) -> Result<()> {
        let Some(operator) = operator.senses.operator else {
            return Err(ErrorKind::Syntax.because("an operator is needed here"));
        };
        match operator {
            Operator::Reduce(along) => self.reduce(
                function(Some(first))?,
                Axis::new(along, brackets),
                left,
                right,
            ),
            Operator::Scan(_) if left.is_some() => Err(no_left_argument()),
            Operator::Scan(along) => {
                self.scan(function(Some(first))?, Axis::new(along, brackets), right)
            }
            _ if brackets.is_some() => Err(no_axis()),
            Operator::Each => self.each(function(Some(first))?, left, right),
            Operator::Commute => self.apply(
                function(Some(first))?,
                Some(right.clone()),
                Some(left.unwrap_or(right)),
            ),
            Operator::Compose => self.compose((first, second), left, right),
            Operator::Power => self.power(function(Some(first))?, second, left, right),
            Operator::IBeam => {
                let result = self.ibeam_service(first, left.as_ref(), &right)?;
                self.give(result)
            }
            Operator::Replace | Operator::Search | Operator::Variant => {
                self.search(operator, (first, second), left, right)
            }
            Operator::Spawn => self.spawn(function(Some(first))?, left, right),
            Operator::Product => {
                let left = left.ok_or_else(needs_left_argument)?;
                match first {
                    Operand::Omitted => self.outer(function(second)?, left, right),
                    _ => self.inner(function(Some(first))?, function(second)?, left, right),
                }
            }
        }
    }

    pub(super) fn each(
        &mut self,
        function: &Callable,
        left: Option<Value>,
        right: Value,
    ) -> Result<()> {
        let is_scalar = match (&left, function.as_primitive()) {
            (None, Some(primitive)) => matches!(
                primitive.senses.monadic,
                Some(Meaning::Monadic(Monadic::Scalar(_)))
            ),
            _ => scalar(function).is_some(),
        };
        if is_scalar {
            return self.apply(function, left, Some(right));
        }
        let shape = common_shape(left.iter().chain([&right]))?;
        if let Some(result) = self.each_at_once(function, left.as_ref(), &right, &shape) {
            return self.give(result);
        }
        self.start_mapping(Loop::Each, function, left, Some(right), &shape, None)
    }

    fn outer(&mut self, function: &Callable, left: Value, right: Value) -> Result<()> {
        if let Some(scalar) = scalar(function) {
            return self.give(numeric::outer(scalar, &left, &right, &self.context)?);
        }
        let shape: Shape = left.shape().iter().chain(right.shape()).copied().collect();
        self.start_mapping(Loop::Outer, function, Some(left), Some(right), &shape, None)
    }

    fn inner(
        &mut self,
        reduction: &Callable,
        function: &Callable,
        left: Value,
        right: Value,
    ) -> Result<()> {
        if let (Some(reduction), Some(function)) = (scalar(reduction), scalar(function)) {
            return self.give(numeric::inner(
                reduction,
                function,
                &left,
                &right,
                &self.context,
            )?);
        }
        let rows = structural::split(left, Axis::new(Along::Last, None), &self.context)?;
        let columns = structural::split(right, Axis::new(Along::First, None), &self.context)?;
        let shape: Shape = rows
            .shape()
            .iter()
            .chain(columns.shape())
            .copied()
            .collect();
        let function = Some(Operand::Function(function.clone()));
        self.start_mapping(
            Loop::Inner,
            reduction,
            Some(rows),
            Some(columns),
            &shape,
            function,
        )
    }

    fn compose(&mut self, operands: Operands, left: Option<Value>, right: Value) -> Result<()> {
        match (operands, left) {
            ((first @ Operand::Function(_), Some(second @ Operand::Function(_))), left) => self
                .start_loop(
                    Loop::Compose,
                    [
                        first.clone(),
                        left.into(),
                        Operand::Value(right),
                        second.clone(),
                    ],
                ),
            (_, Some(_)) => Err(no_left_argument()),
            ((Operand::Value(bound), second), None) => {
                self.apply(function(second)?, Some(bound.clone()), Some(right))
            }
            ((first, bound), None) => self.apply(
                function(Some(first))?,
                Some(right),
                bound.and_then(Operand::value).cloned(),
            ),
        }
    }

    fn power(
        &mut self,
        function: &Callable,
        limit: Option<&Operand>,
        left: Option<Value>,
        right: Value,
    ) -> Result<()> {
        let (function, limit) = match limit {
            Some(Operand::Value(count)) if count.len() == 1 => {
                let count = numeric::integer(count, &self.context)?;
                let function = if count < 0 {
                    self.inverse(function, left.is_some())?
                } else {
                    function.clone()
                };
                (function, Operand::Value(Value::Int(count.saturating_abs())))
            }
            Some(Operand::Function(test)) => (function.clone(), Operand::Function(test.clone())),
            _ => {
                return Err(
                    ErrorKind::Domain.because("⍣ takes a single whole number, or a function")
                );
            }
        };
        self.start_loop(
            Loop::Power,
            [
                Operand::Function(function),
                left.into(),
                limit,
                Operand::Value(right),
            ],
        )
    }

    pub(super) fn reduce(
        &mut self,
        function: &Callable,
        axis: Axis,
        size: Option<Value>,
        array: Value,
    ) -> Result<()> {
        let cx = &self.context;
        match (scalar(function), &size) {
            (Some(scalar), None) => return self.give(numeric::reduce(scalar, &array, axis, cx)?),
            (Some(scalar), Some(size)) => {
                return self.give(numeric::reduce_windows(scalar, size, &array, axis, cx)?);
            }
            (None, None) if array.rank() == 0 => return self.give(array),
            (None, None) if let Some(end) = self.end_cells(function, axis, &array)? => {
                return self.give(end);
            }
            (None, None) if let Some(joined) = self.join(function, &array)? => {
                return self.give(joined);
            }
            _ => {}
        }
        let mut shape = Shape::from_slice(if array.rank() == 0 {
            &[1]
        } else {
            array.shape()
        });
        let axis = axis.resolve(shape.len(), cx)?;
        let (length, inner) = (shape[axis], product(&shape[axis + 1..]));
        let window = match size {
            None => length as i64,
            Some(ref size) if size.len() == 1 => numeric::integer(size, cx)?,
            Some(_) => {
                return Err(ErrorKind::Length.because("the size of the window must be one number"));
            }
        };
        let folds = (length + 1).checked_sub(window.unsigned_abs() as usize);
        shape[axis] =
            folds.ok_or_else(|| ErrorKind::Length.because("the window is longer than the axis"))?;
        let lanes = Lanes {
            length,
            inner,
            folds: shape[axis],
            window: Some(window),
        };
        if size.is_none() {
            shape.remove(axis);
        }
        if window == 0 {
            let identity = self.identity(function, &array)?.enclose()?;
            return self.give(structural::reshape(
                &Value::ints(shape.iter().map(|&length| length as i64)),
                identity,
                cx,
            )?);
        }
        self.fold_lanes(function, array, &shape, lanes)
    }

    fn scan(&mut self, function: &Callable, axis: Axis, array: Value) -> Result<()> {
        if let Some(scalar) = scalar(function) {
            return self.give(numeric::scan(scalar, &array, axis, &self.context)?);
        }
        if array.rank() == 0 {
            return self.give(array);
        }
        let shape = Shape::from_slice(array.shape());
        let axis = axis.resolve(shape.len(), &self.context)?;
        let lanes = Lanes {
            length: shape[axis],
            inner: product(&shape[axis + 1..]),
            folds: shape[axis],
            window: None,
        };
        self.fold_lanes(function, array, &shape, lanes)
    }

    fn fold_lanes(
        &mut self,
        function: &Callable,
        array: Value,
        shape: &[usize],
        lanes: Lanes,
    ) -> Result<()> {
        if shape.contains(&0) {
            return self.give(Value::empty(shape.into(), &array.prototype()?)?);
        }
        self.start_mapping(
            Loop::Lanes,
            function,
            None,
            Some(array),
            shape,
            Some(lanes.into()),
        )
    }

    /// `⊣/` and `⊢/` only select.
    fn end_cells(&self, function: &Callable, axis: Axis, array: &Value) -> Result<Option<Value>> {
        let (Some(side @ (Dyadic::Left | Dyadic::Right)), Some(origin), false) = (
            dyadic_meaning(function),
            self.context.origin,
            array.is_empty(),
        ) else {
            return Ok(None);
        };
        let axis = axis.resolve(array.rank(), &self.context)?;
        let place = if side == Dyadic::Left {
            0
        } else {
            array.shape()[axis] - 1
        };
        let mut subscripts = vec![None; array.rank()];
        subscripts[axis] = Some(Value::Int(origin + place as i64));
        primitive::index(array, &subscripts, &self.context).map(Some)
    }

    /// `,/` of a vector of vectors, from the left: from the right it would be quadratic.
    fn join(&self, function: &Callable, array: &Value) -> Result<Option<Value>> {
        let Some(Dyadic::Catenate(along)) = dyadic_meaning(function) else {
            return Ok(None);
        };
        let rank = array.items().next().map_or(0, |first| first.rank().max(1));
        if array.rank() != 1
            || array.len() < 2
            || array.items().any(|item| item.rank().max(1) != rank)
        {
            return Ok(None);
        }
        let mut joined = array.item(0);
        for item in array.items().skip(1) {
            self.check_attention()?;
            primitive::append(&mut joined, &item, along, &self.context)?;
        }
        joined.enclose().map(Some)
    }

    fn identity(&self, function: &Callable, array: &Value) -> Result<Value> {
        match dyadic_meaning(function) {
            Some(Dyadic::Scalar(scalar)) => numeric::identity(scalar, &self.context),
            Some(Dyadic::Encode | Dyadic::Rotate(_)) => Ok(Value::Bit(false)),
            Some(Dyadic::Compress(_) | Dyadic::Expand(_)) => Ok(Value::Bit(true)),
            Some(Dyadic::Union) => Ok(Value::vector(Data::Ints(Vec::new()))),
            Some(Dyadic::Catenate(_)) => {
                Value::empty([0].as_slice().into(), &array.prototype()?.prototype()?)
            }
            _ => {
                Err(ErrorKind::Domain
                    .because("the function has no identity for an empty reduction"))
            }
        }
    }

    /// A function that a primitive operator derives, as if it had been written here.
    pub(super) fn derived(
        &self,
        operator: &str,
        left: Operand,
        right: Option<Operand>,
    ) -> Result<Callable> {
        let operator = Primitive::named(operator, self.dialect()).ok_or_else(no_axis)?;
        let operator = Callable::primitive(operator.into(), self.workspace.names.current);
        Callable::compound(Operation::Derived {
            operator,
            left,
            right,
        })
    }
}
