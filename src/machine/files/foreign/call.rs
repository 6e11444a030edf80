//! The call itself, without assembler and without libffi, which needs more than a C compiler.
//!
//! On x86-64 and AArch64, integers and floats go in two sets of registers, each in order, and
//! the rest on the stack, which the caller clears. So any function can be called as one that
//! takes every register and a stack of spare words: it looks only at those that it declares.

use std::ffi::c_void;
use std::mem::transmute;

use super::declaration::{Extent, Parameter, Scalar, Type};
use crate::error::{Error, ErrorKind, Result};
use crate::machine::files::element::word_of;

const IS_X86: bool = cfg!(target_arch = "x86_64");
const INTEGER_REGISTERS: usize = if IS_X86 { 6 } else { 8 };
const FLOAT_REGISTERS: usize = 8;
/// Apple's AArch64 packs the stack, so none is used there.
const STACK_WORDS: usize = if IS_X86 || cfg!(target_os = "linux") {
    24
} else {
    0
};
/// A larger structure is passed and returned in memory.
const LARGEST_IN_REGISTERS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Integer,
    Float,
}

#[derive(Default)]
pub struct Frame {
    integers: Vec<u64>,
    floats: Vec<u64>,
    stack: Vec<u64>,
    /// The class of each word of the result.
    result: Vec<Class>,
    /// Where a result that is too large for registers goes.
    memory: Vec<u128>,
}

#[repr(C)]
struct Pair<A, B>(A, B);

fn unable(what: &str) -> Error {
    ErrorKind::Nonce
        .because(format!("on this processor, typeball cannot {what}"))
        .notable()
}

/// The class of each word of a value. There are none if it goes in memory.
fn classes(kind: &Type) -> Result<Vec<Class>> {
    fn mark(kind: &Type, offset: usize, classes: &mut [Class]) {
        match kind {
            Type::Scalar(Scalar::Float | Scalar::Complex, _) => {}
            Type::Scalar(..) => classes[offset / 8] = Class::Integer,
            Type::Array(own, count) => {
                (0..*count).for_each(|index| mark(own, offset + index * own.size(), classes))
            }
            Type::Structure { members, .. } => members
                .iter()
                .for_each(|(own, member)| mark(member, offset + own, classes)),
        }
    }
    if kind.alignment() > size_of::<u64>() {
        return Err(unable("pass a decimal by value"));
    }
    if !IS_X86 && !matches!(kind, Type::Scalar(..)) {
        return Err(unable("pass a structure by value"));
    }
    if kind.size() > LARGEST_IN_REGISTERS {
        return Ok(Vec::new());
    }
    let mut classes = vec![Class::Float; kind.size().div_ceil(8)];
    mark(kind, 0, &mut classes);
    Ok(classes)
}

impl Frame {
    pub fn returning(result: Option<&Parameter>) -> Result<Self> {
        if !IS_X86 && !cfg!(target_arch = "aarch64") {
            return Err(unable("call C functions"));
        }
        let mut frame = Self::default();
        match result {
            Some(Parameter {
                kind,
                extent: Extent::One,
                ..
            }) => {
                frame.result = classes(kind)?;
                if frame.result.is_empty() {
                    frame.memory = vec![0; kind.size().div_ceil(size_of::<u128>())];
                    let address = frame.memory.as_mut_ptr().expose_provenance();
                    frame.pointer(address)?;
                }
            }
            _ => frame.result = vec![Class::Integer],
        }
        Ok(frame)
    }

    pub fn pointer(&mut self, address: usize) -> Result<()> {
        self.value(
            &Type::Scalar(Scalar::Unsigned, 8),
            &(address as u64).to_le_bytes(),
        )
    }

    /// The bytes are padded with zeros to a whole word.
    pub fn value(&mut self, kind: &Type, bytes: &[u8]) -> Result<()> {
        let words = bytes.chunks(8).take(kind.size().div_ceil(8)).map(|word| {
            let word = word_of(word) as u64;
            match *kind {
                Type::Scalar(Scalar::Signed, size) => {
                    ((word as i64) << (64 - 8 * size) >> (64 - 8 * size)) as u64
                }
                _ => word,
            }
        });
        let classes = classes(kind)?;
        let count = |class| classes.iter().filter(|&&own| own == class).count();
        let fits = self.integers.len() + count(Class::Integer) <= INTEGER_REGISTERS
            && self.floats.len() + count(Class::Float) <= FLOAT_REGISTERS;
        if fits && !classes.is_empty() {
            for (class, word) in classes.iter().zip(words) {
                match class {
                    Class::Integer => self.integers.push(word),
                    Class::Float => self.floats.push(word),
                }
            }
        } else if self.stack.len() + words.len() <= STACK_WORDS {
            self.stack.extend(words);
        } else {
            return Err(ErrorKind::Limit
                .because("the function has too many arguments")
                .notable());
        }
        Ok(())
    }

    /// Gives the bytes of the result.
    ///
    /// # Safety
    /// The address must be that of a function which takes and returns what this frame was told.
    pub unsafe fn call(self, address: *const c_void) -> Vec<u8> {
        use Class::{Float, Integer};
        // SAFETY: passed on to our caller.
        let words = unsafe {
            match self.result[..] {
                [Float] | [Float, Float] => {
                    let Pair::<f64, f64>(first, second) = self.invoke(address);
                    [first.to_bits(), second.to_bits()]
                }
                [first, second] if first != second => {
                    let Pair::<u64, f64>(integer, float) = self.invoke(address);
                    if first == Integer {
                        [integer, float.to_bits()]
                    } else {
                        [float.to_bits(), integer]
                    }
                }
                _ => {
                    let Pair::<u64, u64>(first, second) = self.invoke(address);
                    [first, second]
                }
            }
        };
        match self.result[..] {
            [] => bytemuck::cast_slice(&self.memory).to_vec(),
            _ => words.map(u64::to_le_bytes).concat(),
        }
    }

    unsafe fn invoke<R>(&self, address: *const c_void) -> R {
        // The words that the integer registers do not take are the stack.
        let mut w = self.integers.clone();
        w.resize(INTEGER_REGISTERS, 0);
        w.extend(&self.stack);
        w.resize(32, 0);
        let f: [f64; FLOAT_REGISTERS] = std::array::from_fn(|index| {
            self.floats
                .get(index)
                .map_or(0.0, |&bits| f64::from_bits(bits))
        });
        // Called as variadic, x86-64 says how many floats there are, which `printf` needs.
        type Function<R> = unsafe extern "C" fn(
            f64,
            f64,
            f64,
            f64,
            f64,
            f64,
            f64,
            f64,
            u64,
            u64,
            u64,
            u64,
            u64,
            u64,
            u64,
            u64,
            ...
        ) -> R;
        // SAFETY: passed on to our caller.
        unsafe {
            transmute::<*const c_void, Function<R>>(address)(
                f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], w[0], w[1], w[2], w[3], w[4], w[5],
                w[6], w[7], w[8], w[9], w[10], w[11], w[12], w[13], w[14], w[15], w[16], w[17],
                w[18], w[19], w[20], w[21], w[22], w[23], w[24], w[25], w[26], w[27], w[28], w[29],
                w[30], w[31],
            )
        }
    }
}
