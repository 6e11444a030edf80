//! The product of two tiles of doubles, added to a third.
//!
//! A library does it, except on processors with AVX2. There a strip of the right factor is copied,
//! and five rows of its product are summed in registers.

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

    use bytemuck::{cast, cast_slice_mut};

    use super::Tile;

    /// With these, ten of the sixteen registers hold sums. With more the compiler spills one.
    const ROWS: usize = 5;
    const COLUMNS: usize = 8;

    #[target_feature(enable = "avx2,fma")]
    pub fn multiply(
        [height, depth, width]: [usize; 3],
        left: Tile<&[f64]>,
        right: Tile<&[f64]>,
        product: Tile<&mut [f64]>,
    ) {
        let mut strip = vec![[_mm256_setzero_pd(); 2]; depth];
        for first in (0..width).step_by(COLUMNS) {
            let width = COLUMNS.min(width - first);
            for (place, vectors) in strip.iter_mut().enumerate() {
                let source = &right.numbers[place * right.stride + first..][..width];
                match source.as_array::<COLUMNS>() {
                    Some(&whole) => *vectors = cast(whole),
                    None => cast_slice_mut(vectors)[..width].copy_from_slice(source),
                }
            }
            for top in (0..height).step_by(ROWS) {
                let row = |row: usize| &left.numbers[(top + row).min(height - 1) * left.stride..];
                let sums = sums([row(0), row(1), row(2), row(3), row(4)], &strip);
                for (row, sums) in (top..height).zip(sums) {
                    let target = &mut product.numbers[row * product.stride + first..][..width];
                    if let Some(whole) = target.as_mut_array::<COLUMNS>() {
                        let [low, high]: [__m256d; 2] = cast(*whole);
                        *whole = cast([_mm256_add_pd(low, sums[0]), _mm256_add_pd(high, sums[1])]);
                    } else {
                        let sums: [f64; COLUMNS] = cast(sums);
                        target
                            .iter_mut()
                            .zip(sums)
                            .for_each(|(number, sum)| *number += sum);
                    }
                }
            }
        }
    }

    #[target_feature(enable = "avx2,fma")]
    #[inline]
    fn sums(mut rows: [&[f64]; ROWS], strip: &[[__m256d; 2]]) -> [[__m256d; 2]; ROWS] {
        for row in &mut rows {
            *row = &row[..strip.len()];
        }
        let mut sums = [[_mm256_setzero_pd(); 2]; ROWS];
        for (place, &[low, high]) in strip.iter().enumerate() {
            for (sums, row) in sums.iter_mut().zip(rows) {
                let factor = _mm256_set1_pd(row[place]);
                *sums = [
                    _mm256_fmadd_pd(factor, low, sums[0]),
                    _mm256_fmadd_pd(factor, high, sums[1]),
                ];
            }
        }
        sums
    }
}
