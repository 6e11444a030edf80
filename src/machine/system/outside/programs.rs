//! Other people's code: the shell, and C functions.
//!
//! `⎕NA` fixes a locked function whose one line gives its declaration to an I-beam. So it is
//! saved, copied and erased like any function, and finds its library again when it is called.

use std::fs::File;
use std::io::{Read, Seek};
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitStatus, Stdio};
use std::rc::Rc;

use super::ibeam::CALL_FOREIGN;
use super::{Reply, text};
use crate::array::{Shape, Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::files::foreign::Foreign;
use crate::machine::files::{events, locks, stream};
use crate::machine::{Capability, Machine};
use crate::syntax::Class;
use crate::workspace::Definition;

/// How much of a command's standard error is passed on.
const LONGEST_COMPLAINT: u64 = 1 << 16;

impl Machine {
    /// Asks the sandbox, and then the user if this is the doing of a workspace just loaded.
    pub(super) fn consent(&mut self, capability: Capability, deed: &str) -> Result<()> {
        self.world.permit(capability)?;
        if !self.files.is_unbidden || !self.console.terminal.has_typist() {
            return Ok(());
        }
        self.console.line(&format!("⎕LX is about to {deed}"));
        let answer = self.typed_text("Allow it (y or n)? ").unwrap_or_default();
        if !["y", "yes"].contains(&answer.trim().to_lowercase().as_str()) {
            return Err(ErrorKind::Domain.because(format!("⎕LX was not allowed to {deed}")));
        }
        self.files.is_unbidden = false;
        Ok(())
    }

    /// Runs a command, and gives the lines that it printed. It has no input, and ATTN kills it
    /// with all that it has started.
    pub fn shell(&mut self, command: &str) -> Result<(Vec<String>, ExitStatus)> {
        self.consent(Capability::Shell, &format!("run {command:?}"))?;
        if command.contains('\0') {
            return Err(ErrorKind::Domain.because("a command cannot hold a null"));
        }
        self.console.terminal.flush();
        // It is a file, since a command left in the background would hold a pipe open.
        let mut complaints = tempfile::tempfile().map_err(events::of)?;
        let mut child = Command::new("/bin/sh")
            .args(["-c", command])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(complaints.try_clone().map_err(events::of)?)
            .process_group(0)
            .spawn()
            .map_err(events::of)?;
        let attention = &self.console.attention;
        let output = child
            .stdout
            .take()
            .map(|pipe| File::from(OwnedFd::from(pipe)));
        let output = output.map_or(Ok(Vec::new()), |pipe| {
            stream::read(&pipe, usize::MAX, attention)
        });
        let output = output.and_then(|output| {
            let ended = locks::persist(attention, None, &mut || Ok(child.try_wait()?.is_some()));
            ended.map(|()| output).map_err(events::of)
        });
        if output.is_err() {
            // SAFETY: the child has not been reaped, so its group's number is still its own.
            unsafe { libc::kill(-(child.id() as libc::pid_t), libc::SIGKILL) };
        }
        let (status, mut complaint) = (child.wait().map_err(events::of)?, Vec::new());
        drop(complaints.rewind().and_then(|()| {
            complaints
                .take(LONGEST_COMPLAINT)
                .read_to_end(&mut complaint)
        }));
        String::from_utf8_lossy(&complaint)
            .lines()
            .for_each(|line| self.console.terminal.warn(line));
        let output = output?;
        let count = output.iter().filter(|&&byte| byte == b'\n').count();
        room::require(output.len().saturating_add(count.saturating_mul(32)))?;
        Ok((
            String::from_utf8_lossy(&output)
                .lines()
                .map(str::to_owned)
                .collect(),
            status,
        ))
    }

    pub(super) fn shell_service(
        &mut self,
        processor: Option<&Value>,
        command: &Value,
    ) -> Result<Reply> {
        self.world.permit(Capability::Shell)?;
        if processor.is_some() {
            let cause = "auxiliary processors speak Dyalog's own protocol, which typeball lacks";
            return Err(ErrorKind::Nonce.because(cause).notable());
        }
        if command.depth() == 2 && command.len() == 2 {
            return Err(ErrorKind::Nonce
                .because("starting a program in a window needs Windows")
                .notable());
        }
        let (lines, status) = self.shell(&text::vector(command)?)?;
        if !status.success() {
            return Err(ErrorKind::Domain.because(format!("the command ended with {status}")));
        }
        if lines.is_empty() {
            return Value::text("").enclose().map(Reply::Shy);
        }
        let items = lines.iter().map(|line| Value::text(line)).collect();
        Value::nested(Shape::from_elem(lines.len(), 1), items).map(Reply::Value)
    }

    fn foreign(&mut self, declaration: &str) -> Result<Rc<Foreign>> {
        self.consent(
            Capability::ForeignCall,
            &format!("use the C function {declaration:?}"),
        )?;
        if let Some(known) = self.files.foreign.get(declaration) {
            return Ok(known.clone());
        }
        let found = Rc::new(Foreign::find(declaration)?);
        self.files
            .foreign
            .insert(declaration.to_owned(), found.clone());
        Ok(found)
    }

    pub(super) fn call_foreign(&mut self, declaration: &Value, arguments: &Value) -> Result<Value> {
        let function = self.foreign(&text::vector(declaration)?)?;
        self.console.terminal.flush();
        function.call(arguments)
    }

    pub(super) fn associate(&mut self, name: Option<&Value>, declaration: &Value) -> Result<Value> {
        let declaration = text::vector(declaration)?.replace(char::is_whitespace, " ");
        let function = self.foreign(&declaration)?;
        let name = name
            .map_or(Ok(function.name().to_owned()), text::vector)?
            .trim()
            .to_owned();
        let slot = self.slot_named(&name).filter(|&slot| {
            let meaning = self.workspace.meaning(slot);
            self.dialect().syntax.is_name(&name)
                && (meaning.is_free()
                    || matches!(meaning.class(), Class::Function | Class::Niladic))
        });
        let slot = slot
            .ok_or_else(|| ErrorKind::Domain.because(format!("{name} cannot name a function")))?;
        let (result, argument) = (format!("{name}∆R"), format!("{name}∆Y"));
        let (formal, actual) = if function.takes_arguments() {
            (&*argument, &*argument)
        } else {
            ("", "⍬")
        };
        let quoted = declaration.replace('\'', "''");
        let definition = Definition {
            lines: vec![
                format!("{result}←{name} {formal}").trim_end().to_owned(),
                format!("{result}←'{quoted}'({CALL_FOREIGN}⌶){actual}"),
            ],
            locked: true,
            ..Definition::default()
        };
        let binding = self
            .workspace
            .define(&definition, self.workspace.names.current)?;
        self.rebind(slot, binding);
        Ok(Value::text(&name))
    }
}
