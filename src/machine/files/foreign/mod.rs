//! Calls of C functions in shared libraries, for `⎕NA`.
//!
//! Nothing can check a declaration against its function: a wrong one may crash the process,
//! as it does in Dyalog. A library, once loaded, stays.

mod call;
mod declaration;
mod marshal;

use std::ffi::{CStr, CString, c_void};

use super::events;
use crate::array::Value;
use crate::error::{ErrorKind, Result};
use call::Frame;
use declaration::{Declaration, Direction, Parameter};
use marshal::Buffer;

#[derive(Debug)]
pub struct Foreign {
    declaration: Declaration,
    address: *const c_void,
}

impl Foreign {
    pub fn find(text: &str) -> Result<Self> {
        let declaration = Declaration::parse(text)?;
        let (library, name) = (&declaration.library, &declaration.name);
        // Dyalog's own library of helpers, whose two functions are the C library's.
        let (handle, symbol) = match (library.starts_with("dyalog"), name.as_str()) {
            (true, "MEMCPY" | "STRNCPY") => (libc::RTLD_DEFAULT, name.to_lowercase()),
            _ => (load(library)?, name.clone()),
        };
        // SAFETY: the handle is the loader's own, and the name ends in a null.
        let address = unsafe { libc::dlsym(handle, c_text(&symbol)?.as_ptr()) }.cast_const();
        if address.is_null() {
            return Err(ErrorKind::Value.because(format!("{library} has no function {name}")));
        }
        Ok(Self {
            declaration,
            address,
        })
    }

    pub fn name(&self) -> &str {
        &self.declaration.name
    }

    pub fn takes_arguments(&self) -> bool {
        !self.declaration.parameters.is_empty()
    }

    /// Gives the result and then the outputs. One alone is disclosed.
    pub fn call(&self, arguments: &Value) -> Result<Value> {
        let Declaration {
            result, parameters, ..
        } = &self.declaration;
        if arguments.rank() > 1 {
            return Err(ErrorKind::Rank.because("the arguments are a scalar or a vector"));
        }
        if arguments.len() != parameters.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            return Err(ErrorKind::Length.because(format!(
                "{wanted} arguments are declared, and {given} given"
            )));
        }
        let pairs = parameters.iter().zip(arguments.items());
        let buffers = pairs.map(|(parameter, item)| Buffer::of(parameter, &item));
        let mut buffers = buffers.collect::<Result<Vec<_>>>()?;
        let mut frame = Frame::returning(result.as_ref())?;
        for (parameter, buffer) in parameters.iter().zip(&mut buffers) {
            match parameter.direction {
                None => frame.value(&parameter.kind, buffer.bytes())?,
                Some(_) => frame.pointer(buffer.address())?,
            }
        }
        // SAFETY: the user vouches for the declaration, and the buffers outlive the call.
        let returned = unsafe { frame.call(self.address) };
        let mut items = Vec::new();
        if let Some(result) = result {
            // SAFETY: the user vouches that a result declared as a string is one.
            items.push(unsafe { marshal::result(result, &returned) }?);
        }
        let is_output =
            |own: &Parameter| matches!(own.direction, Some(Direction::Out | Direction::Both));
        for (parameter, buffer) in parameters.iter().zip(&buffers) {
            if is_output(parameter) {
                items.push(buffer.read(parameter)?);
            }
        }
        match items.len() {
            1 => Ok(items.remove(0)),
            count => Value::from_items([count][..].into(), items),
        }
    }
}

fn c_text(text: &str) -> Result<CString> {
    CString::new(text).map_err(|_| ErrorKind::Domain.because("a name cannot hold a null"))
}

fn load(library: &str) -> Result<*mut c_void> {
    let mut reasons = Vec::new();
    for suffix in ["", std::env::consts::DLL_SUFFIX] {
        let name = c_text(&format!("{library}{suffix}"))?;
        // SAFETY: the name ends in a null, and the loader's message is copied at once.
        unsafe {
            let handle = libc::dlopen(name.as_ptr(), libc::RTLD_NOW);
            if !handle.is_null() {
                return Ok(handle);
            }
            let reason = libc::dlerror();
            reasons.extend(
                (!reason.is_null()).then(|| CStr::from_ptr(reason).to_string_lossy().into_owned()),
            );
        }
    }
    let error = events::worded(1, "No such file or directory");
    let message = error.message().unwrap_or_default().to_owned();
    Err(error
        .kind()
        .because(reasons.join("; "))
        .with_message(message)
        .notable())
}
