//! What the inner loops need of the processor: its vector instructions, and a dependable copy.

/// Evaluates an expression with the widest vector instructions that the processor has. It takes
/// its variables by value: a loop that reaches one through a reference reads it again after every store.
macro_rules! vectorised {
    ($body:expr) => {
        $crate::array::vectors::with_vectors(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorised;

/// Whether the processor has every feature that [`vectorised!`] compiles for.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn has_avx2() -> bool {
    use std::arch::is_x86_feature_detected as has;
    has!("avx2") && has!("fma") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt")
}

#[inline(always)]
pub fn with_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        if has_avx2() {
            // SAFETY: the processor has every feature that the function is compiled for.
            return unsafe { with_avx2(work) };
        }
    }
    work()
}

/// The C library copies more than 2 KB by one instruction. Some processors run that twenty times
/// slower if source and target lie at nearly the same place in their pages, as arrays often do.
pub const fn piece<T>() -> usize {
    2048 / size_of::<T>()
}

/// As `extend_from_slice`.
#[inline]
pub fn append<T: Clone>(target: &mut Vec<T>, source: &[T]) {
    source
        .chunks(piece::<T>())
        .for_each(|piece| target.extend_from_slice(piece));
}

/// As `copy_from_slice`.
#[inline]
pub fn copy<T: Copy>(target: &mut [T], source: &[T]) {
    let pieces = target
        .chunks_mut(piece::<T>())
        .zip(source.chunks(piece::<T>()));
    pieces.for_each(|(target, source)| target.copy_from_slice(source));
}
