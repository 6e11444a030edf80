//! Matrix division and inverse.
//!
//! The method is XM6's, step for step: Householder reflections with full pivoting, after the
//! columns are scaled. A square matrix of doubles is first tried by Gaussian elimination, which
//! is quicker and leaves exact answers exact. A complex problem is solved as a real one of twice
//! the size.

use num_complex::Complex64;

use super::coerce::{collect, complexes, floats};
use super::fault::{Fault, ranged};
use super::kernel::fold_apart;
use super::radix::common_kind;
use super::results;
use super::stored::{Stored, with_real};
use crate::array::vectors::vectorised;
use crate::array::{Data, Kind, Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::number::{Elementary, Real};
use crate::primitive::{Context, structural};

const SINGULAR: Fault = Fault::Undefined("the matrix is singular");
/// Elimination leaves the question to the reflections when a pivot has lost this much of its row.
const LEAST_PIVOT: f64 = 1e-9;

/// The unknowns of `matrix +.× unknowns = sides`, all in ravel order.
struct Problem<'a, F> {
    matrix: &'a [F],
    /// `None` is the identity matrix.
    sides: Option<&'a [F]>,
    rows: usize,
    unknowns: usize,
    side_count: usize,
}

pub fn matrix_inverse(matrix: &Value, cx: &Context) -> Result<Value> {
    divide(None, matrix, cx)
}

pub fn matrix_divide(sides: &Value, matrix: &Value, cx: &Context) -> Result<Value> {
    divide(Some(sides), matrix, cx)
}

fn divide(sides: Option<&Value>, matrix: &Value, cx: &Context) -> Result<Value> {
    let lenient = cx.dialect.arithmetic.domino_takes_vectors;
    let kind = common_kind(sides.unwrap_or(matrix), matrix, cx)?;
    let length = |value: &Value, axis| value.shape().get(axis).copied().unwrap_or(1);
    let (rows, unknowns) = (length(matrix, 0), length(matrix, 1));
    let wrong_rank = || {
        ErrorKind::Rank
            .because("⌹ needs a matrix on the right, and a matrix or a vector on the left")
    };
    if let Some(sides) = sides {
        if sides.rank() > 2
            || !lenient && (sides.rank() == 0 || matrix.rank() == 0)
            || lenient && matrix.rank() > 2
        {
            return Err(wrong_rank());
        }
        if length(sides, 0) != rows {
            return Err(ErrorKind::Length.because(format!(
                "left has {} rows, right has {rows}",
                length(sides, 0)
            )));
        }
    }
    if matrix.rank() > 2 || matrix.rank() < 2 && !lenient {
        return Err(wrong_rank());
    }
    if rows < unknowns {
        return Err(ErrorKind::Length.because(format!(
            "{rows} equations cannot settle {unknowns} unknowns"
        )));
    }
    let shape: Shape = match sides {
        Some(sides) => matrix
            .shape()
            .iter()
            .skip(1)
            .chain(sides.shape().iter().skip(1))
            .copied()
            .collect(),
        None => matrix.shape().iter().rev().copied().collect(),
    };
    let len = structural::count(&shape, cx)?;
    if unknowns == 0 {
        return Ok(results::empty(shape, cx.float_kind()));
    }
    let side_count = sides.map_or(rows, |sides| length(sides, 1));
    let data = if kind == Kind::Complex {
        let (matrix, sides) = (
            complexes(matrix, cx)?,
            sides.map(|sides| complexes(sides, cx)).transpose()?,
        );
        let parts = Problem {
            matrix: &matrix,
            sides: sides.as_deref(),
            rows,
            unknowns,
            side_count,
        }
        .solve_as_real(cx)?;
        Data::Complexes(collect(kind, len, cx, |index| {
            Ok(Complex64::new(parts[index], parts[len + index]))
        })?)
    } else {
        with_real!(cx, F => {
            let (matrix, sides) = (floats::<F>(matrix, cx)?, sides.map(|sides| floats(sides, cx)).transpose()?);
            let solution = Problem { matrix: &matrix, sides: sides.as_deref(), rows, unknowns, side_count }.solve(cx)?;
            F::into_data(solution)
        })
    };
    results::finish(shape, data, cx)
}

impl Problem<'_, Complex64> {
    /// The real parts of the solution, and then the imaginary parts.
    fn solve_as_real(&self, cx: &Context) -> Result<Vec<f64>> {
        let (rows, unknowns, kind) = (2 * self.rows, 2 * self.unknowns, f64::KIND);
        let matrix = collect(kind, rows * unknowns, cx, |index| {
            let (row, column) = (index / unknowns, index % unknowns);
            let number = self.matrix[row % self.rows * self.unknowns + column % self.unknowns];
            Ok(match (row < self.rows, column < self.unknowns) {
                (true, false) => 0.0 - number.im,
                (false, true) => number.im,
                _ => number.re,
            })
        })?;
        let parts = |sides: &[Complex64]| {
            collect(kind, 2 * sides.len(), cx, |index| {
                Ok(sides
                    .get(index)
                    .map_or_else(|| sides[index - sides.len()].im, |side| side.re))
            })
        };
        let sides = self.sides.map(parts).transpose()?;
        Problem {
            matrix: &matrix,
            sides: sides.as_deref(),
            rows,
            unknowns,
            side_count: self.side_count,
        }
        .solve(cx)
    }
}

impl<F: Stored> Problem<'_, F> {
    fn solve(&self, cx: &Context) -> Result<Vec<F>> {
        if F::NATIVE
            && self.rows == self.unknowns
            && let Some(solution) = self.eliminate(cx)?
        {
            return Ok(solution);
        }
        self.reflect(cx)
    }

    /// An element of the matrix with the sides joined on its right.
    #[inline]
    fn element(&self, row: usize, column: usize) -> F {
        match (column.checked_sub(self.unknowns), self.sides) {
            (None, _) => self.matrix[row * self.unknowns + column],
            (Some(side), Some(sides)) => sides[row * self.side_count + side],
            (Some(side), None) => F::from_int((row == side).into()),
        }
    }

    /// With partial pivoting. `None` if the matrix is near to singular, or a number overflows.
    fn eliminate(&self, cx: &Context) -> Result<Option<Vec<F>>> {
        let (size, used) = (self.rows, self.unknowns + self.side_count);
        let width = used.next_multiple_of(4);
        let mut work = room::allocate(F::KIND, size.saturating_mul(width))?;
        for row in 0..size {
            cx.attention.poll()?;
            work.extend(
                self.matrix[row * size..][..size]
                    .iter()
                    .map(|number| number.to_f64()),
            );
            work.extend((size..used).map(|column| self.element(row, column).to_f64()));
            work.resize((row + 1) * width, 0.0);
        }
        let largest = |row: &[f64]| {
            vectorised!(fold_apart(&row[..size], 0.0, |most, number| most.larger(number.abs())))
        };
        let mut scales: Vec<f64> = work.chunks(width).map(|row| largest(row).recip()).collect();
        for step in 0..size {
            let (mut best, mut greatest) = (step, 0.0);
            for row in step..size {
                let weight = work[row * width + step].abs() * scales[row];
                if weight > greatest {
                    (best, greatest) = (row, weight);
                }
            }
            if !(LEAST_PIVOT..f64::INFINITY).contains(&greatest) {
                return Ok(None);
            }
            scales.swap(step, best);
            let (above, below) = work.split_at_mut((step + 1) * width);
            let pivot = &mut above[step * width..];
            if best != step {
                pivot.swap_with_slice(&mut below[(best - step - 1) * width..][..width]);
            }
            // Starting at a multiple of four keeps the loop in whole vectors; what it spoils is not read again.
            let first = (step + 1) & !3;
            cx.attention.poll()?;
            vectorised!(for row in below.chunks_exact_mut(width) {
                let factor = row[step] / pivot[step];
                subtract_multiple(&mut row[first..], factor, &pivot[first..]);
            });
        }
        for step in (0..size).rev() {
            cx.attention.poll()?;
            let (above, rest) = work.split_at_mut(step * width);
            let (coefficients, solved) = rest[..used].split_at_mut(size);
            solved
                .iter_mut()
                .for_each(|number| *number /= coefficients[step]);
            vectorised!(for row in above.chunks_exact_mut(width) {
                let factor = row[step];
                subtract_multiple(&mut row[size..used], factor, solved);
            });
        }
        Ok(work
            .chunks(width)
            .flat_map(|row| &row[size..used])
            .map(|&number| F::from_f64(number))
            .collect())
    }

    /// The largest row sum times the precision, and the factor that each column is divided by.
    fn scales(&self, cx: &Context) -> Result<(F, Vec<F>)> {
        let (mut norm, mut factors) = (F::ZERO, vec![F::ZERO; self.unknowns]);
        for row in self.matrix.chunks(self.unknowns) {
            cx.attention.poll()?;
            norm = norm.larger(ranged(
                row.iter()
                    .try_fold(F::ZERO, |sum, number| sum.add(number.magnitude())),
            )?);
            let largest = row
                .iter()
                .fold(F::ZERO, |most, number| most.larger(number.magnitude()));
            for (factor, number) in factors
                .iter_mut()
                .zip(row)
                .filter(|(_, number)| !number.is_zero())
            {
                *factor = factor.larger(number.magnitude().over(largest));
            }
        }
        if factors.contains(&F::ZERO) {
            return Err(SINGULAR.into());
        }
        Ok((norm.times(F::EPSILON), factors))
    }

    fn reflect(&self, cx: &Context) -> Result<Vec<F>> {
        let Self {
            rows,
            unknowns,
            side_count,
            ..
        } = *self;
        let (tolerance, factors) = self.scales(cx)?;
        // Stored a column at a time.
        let mut work = collect(
            F::KIND,
            rows.saturating_mul(unknowns + side_count),
            cx,
            |index| {
                let number = self.element(index % rows, index / rows);
                Ok(ranged(
                    factors
                        .get(index / rows)
                        .map_or(Some(number), |&factor| number.div(factor)),
                )?)
            },
        )?;
        let mut order: Vec<usize> = (0..unknowns).collect();
        for step in 0..unknowns {
            let (mut largest, mut place) = (tolerance, None);
            for column in step..unknowns {
                cx.attention.poll()?;
                for (row, number) in work[column * rows..][..rows].iter().enumerate().skip(step) {
                    if largest.below(number.magnitude()) {
                        (largest, place) = (number.magnitude(), Some((row, column)));
                    }
                }
            }
            let (row, column) = place.ok_or(SINGULAR)?;
            order.swap(step, column);
            (0..rows).for_each(|row| work.swap(step * rows + row, column * rows + row));
            work.chunks_mut(rows)
                .for_each(|column| column.swap(step, row));

            let (done, later) = work.split_at_mut((step + 1) * rows);
            let mirror = &mut done[step * rows + step..];
            let (square, diagonal) = (ranged(dot(mirror, mirror))?, mirror[0]);
            let length =
                ranged(square.elementary(Elementary::Sqrt))?.negated_if(!diagonal.is_negative());
            let scale = ranged(F::ONE.div(ranged(square.sub(ranged(length.mul(diagonal))?))?))?;
            mirror[0] = diagonal.minus(length);
            for column in later.chunks_mut(rows) {
                cx.attention.poll()?;
                ranged(reflect_column(&mut column[step..], mirror, scale))?;
            }
            mirror[0] = length;
        }
        let mut solution = collect(F::KIND, unknowns * side_count, cx, |_| Ok(F::ZERO))?;
        let (triangle, sides) = work.split_at_mut(unknowns * rows);
        for (side, values) in sides.chunks_mut(rows).enumerate() {
            for row in (0..unknowns).rev() {
                cx.attention.poll()?;
                let mut known = row + 1..unknowns;
                let rest = known.try_fold(values[row], |rest, column| {
                    rest.sub(triangle[column * rows + row].mul(values[column])?)
                });
                values[row] = ranged(ranged(rest)?.div(triangle[row * rows + row]))?;
                solution[order[row] * side_count + side] =
                    ranged(values[row].div(factors[order[row]]))?;
            }
        }
        Ok(solution)
    }
}

#[inline(always)]
fn subtract_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    let (fours, others) = (row.as_chunks_mut::<4>(), other.as_chunks::<4>());
    for (four, other) in fours.0.iter_mut().zip(others.0) {
        *four = std::array::from_fn(|at| four[at] - factor * other[at]);
        // Left to itself the compiler unrolls the loop, which costs short rows more than it saves.
        std::hint::black_box(());
    }
    for (number, other) in fours.1.iter_mut().zip(others.1) {
        *number -= factor * other;
    }
}

#[inline(always)]
fn dot<F: Real>(left: &[F], right: &[F]) -> Option<F> {
    left.iter()
        .zip(right)
        .try_fold(F::ZERO, |sum, (left, &right)| sum.add(left.mul(right)?))
}

fn reflect_column<F: Real>(column: &mut [F], mirror: &[F], scale: F) -> Option<()> {
    vectorised!({
        let factor = dot(mirror, column)?.mul(scale)?;
        for (number, part) in column.iter_mut().zip(mirror) {
            *number = number.sub(part.mul(factor)?)?;
        }
        Some(())
    })
}
