//! The display of each system, on values built without the interpreter.

mod fields;
mod nested;
mod phrases;
mod simple;

use num_complex::Complex64;

use super::*;
use crate::array::{Data, Value};
use crate::error::ErrorKind;
use crate::number;

/// A system's settings.
struct System(Context);

fn system(dialect: &str) -> System {
    System(Context::sample(dialect))
}

impl System {
    fn digits(mut self, digits: usize) -> Self {
        self.0.digits = Some(digits);
        self
    }

    fn width(mut self, width: usize) -> Self {
        self.0.width = Some(width);
        self
    }

    fn style(&self) -> Style<'_> {
        Style {
            context: &self.0,
            space_name: &|space| format!("#.N{}", space.0),
            minus: '¯',
        }
    }

    /// A vector of this system's floats.
    fn floats(&self, text: &str) -> Value {
        let format = self.0.floats;
        let floats = text.split(' ').map(|text| number::parse(format, text));
        Value::vector(Data::Floats(format, floats.collect::<Option<_>>().unwrap()))
    }

    fn try_print(&self, value: &Value) -> Result<Vec<String>> {
        let mut lines = Vec::new();
        let mut sink = |line: &str| {
            lines.push(line.to_owned());
            Ok(())
        };
        let mut sheet = Sheet::new(self.0.width()?, &mut sink);
        print(&mut sheet, value, &self.style())?;
        Ok(lines)
    }

    fn print(&self, value: &Value) -> Vec<String> {
        self.try_print(value).unwrap()
    }

    fn print_floats(&self, shape: &[usize], text: &str) -> Vec<String> {
        self.print(&reshape(shape, self.floats(text)))
    }

    fn format(&self, value: &Value) -> Vec<String> {
        rows(format(value, &self.style()))
    }
}

/// The rows of a character result.
fn rows(result: Result<Value>) -> Vec<String> {
    let value = result.unwrap();
    (0..text::row_count(value.shape()))
        .map(|row| text::row(&value, row).iter().collect())
        .collect()
}

fn failure<T: std::fmt::Debug>(result: Result<T>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn reshape(shape: &[usize], value: Value) -> Value {
    let len = shape.iter().product();
    let items = (0..len).map(|index| value.item(index % value.len()));
    Value::from_items(shape.into(), items.collect()).unwrap()
}

fn ints(ints: &[i64]) -> Value {
    Value::ints(ints.iter().copied())
}

fn strand<const N: usize>(items: [Value; N]) -> Value {
    Value::from_items([N][..].into(), items.into()).unwrap()
}

fn complex(real: f64, imaginary: f64) -> Value {
    Value::complex(Complex64::new(real, imaginary))
}
