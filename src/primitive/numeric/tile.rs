//! The product of two tiles of doubles, added to a third.
//!
//! A library does it, except on processors with AVX2. There a strip of the right factor is copied,
//! and four rows of its product are summed in registers, which is half as quick again.

/// Part of a matrix: its elements from its first corner on, and the length of the whole's rows.
pub(super) struct Tile<T> {
    pub numbers: T,
    pub stride: usize,
}

/// The most terms in a sum.
pub(super) const DEPTH: usize = 256;

pub(super) fn multiply(
    [height, depth, width]: [usize; 3],
    left: Tile<&[f64]>,
    right: Tile<&[f64]>,
    product: Tile<&mut [f64]>,
) {
    #[cfg(target_arch = "x86_64")]
    if crate::array::vectors::has_avx2() {
        // SAFETY: the processor has the features that the function is compiled for.
        return unsafe { avx2::multiply([height, depth, width], left, right, product) };
    }
    let holds = |len: usize, stride: usize, rows: usize, columns: usize| {
        columns <= stride && (rows - 1) * stride + columns <= len
    };
    assert!(
        holds(left.numbers.len(), left.stride, height, depth)
            && holds(right.numbers.len(), right.stride, depth, width)
            && holds(product.numbers.len(), product.stride, height, width)
    );
    // SAFETY: each tile lies within its slice, as asserted, and the product overlaps neither factor.
    unsafe {
        matrixmultiply::dgemm(
            height,
            depth,
            width,
            1.0,
            left.numbers.as_ptr(),
            left.stride as isize,
            1,
            right.numbers.as_ptr(),
            right.stride as isize,
            1,
            1.0,
            product.numbers.as_mut_ptr(),
            product.stride as isize,
            1,
        );
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256d, _mm256_add_pd, _mm256_fmadd_pd, _mm256_set1_pd, _mm256_setzero_pd,
    };

    use bytemuck::{cast, cast_slice, cast_slice_mut};

    use super::Tile;

    #[target_feature(enable = "avx2,fma")]
    pub fn multiply(
        [height, depth, width]: [usize; 3],
        left: Tile<&[f64]>,
        right: Tile<&[f64]>,
        mut product: Tile<&mut [f64]>,
    ) {
        let mut buffer = vec![_mm256_setzero_pd(); 3 * depth];
        let mut first = 0;
        while first < width {
            let (rest, buffer) = (width - first, &mut buffer[..]);
            // Two strips of 8 keep the multipliers busier than one of 12 and one of 4.
            first += if rest <= 8 || (13..=16).contains(&rest) {
                strip::<2>(
                    [height, depth, first, rest.min(8)],
                    &left,
                    &right,
                    &mut product,
                    buffer,
                )
            } else {
                strip::<3>(
                    [height, depth, first, rest.min(12)],
                    &left,
                    &right,
                    &mut product,
                    buffer,
                )
            };
        }
    }

    /// Does `width` columns, which fit in `VECTORS` registers, and says how many they were.
    #[target_feature(enable = "avx2,fma")]
    fn strip<const VECTORS: usize>(
        [height, depth, first, width]: [usize; 4],
        left: &Tile<&[f64]>,
        right: &Tile<&[f64]>,
        product: &mut Tile<&mut [f64]>,
        buffer: &mut [__m256d],
    ) -> usize {
        let strip = &mut buffer.as_chunks_mut::<VECTORS>().0[..depth];
        let whole = width == 4 * VECTORS;
        for (place, vectors) in strip.iter_mut().enumerate() {
            let (target, source) = (
                cast_slice_mut(vectors),
                &right.numbers[place * right.stride + first..],
            );
            if whole {
                target.copy_from_slice(&source[..4 * VECTORS]);
            } else {
                target[..width].copy_from_slice(&source[..width]);
            }
        }
        for top in (0..height).step_by(4) {
            let row =
                |row: usize| &left.numbers[(top + row).min(height - 1) * left.stride..][..depth];
            let rows = [row(0), row(1), row(2), row(3)];
            let mut sums = [[_mm256_setzero_pd(); VECTORS]; 4];
            for (place, vectors) in strip.iter().enumerate() {
                for (sums, row) in sums.iter_mut().zip(rows) {
                    let factor = _mm256_set1_pd(row[place]);
                    for (sum, &vector) in sums.iter_mut().zip(vectors) {
                        *sum = _mm256_fmadd_pd(factor, vector, *sum);
                    }
                }
            }
            let finished = sums;
            for (row, sums) in (top..height).zip(&finished) {
                let target = &mut product.numbers[row * product.stride + first..];
                if whole {
                    for (four, &sum) in target[..4 * VECTORS]
                        .as_chunks_mut::<4>()
                        .0
                        .iter_mut()
                        .zip(sums)
                    {
                        *four = cast(_mm256_add_pd(cast(*four), sum));
                    }
                } else {
                    let sums: &[f64] = cast_slice(sums);
                    target[..width]
                        .iter_mut()
                        .zip(sums)
                        .for_each(|(number, sum)| *number += sum);
                }
            }
        }
        width
    }
}
