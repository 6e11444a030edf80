//! Evaluates the assignments of a text that is being loaded or converted.
//!
//! A file is not trusted, so this happens in a machine of its own: sandboxed, with an empty
//! library, no paper and a time limit. The active workspace is not touched.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use crate::attention::Attention;
use crate::dialect::Dialect;
use crate::dialect::vocabulary::Setting;
use crate::error::{ErrorKind, Result};
use crate::library::{Library, Loaded, literal_setting};
use crate::machine::{LocalWorld, Machine, Model, Prompt, Reading, Status, Terminal};
use crate::workspace::{Arithmetic, Image, ScriptLine, Workspace};

/// For each line. After one has run out of time, no other is tried.
const TIME_LIMIT: Duration = Duration::from_secs(5);
const WATCH_INTERVAL: Duration = Duration::from_millis(20);

/// Gives the image without a script. A line that fails becomes a warning; `user` can interrupt.
pub fn evaluate_script(
    loaded: &mut Loaded,
    present: &'static Dialect,
    arithmetic: Arithmetic,
    user: &Attention,
) -> Result<()> {
    let script = std::mem::take(&mut loaded.image.script);
    if script.is_empty() {
        return Ok(());
    }
    let folder = tempfile::tempdir().map_err(|error| {
        ErrorKind::Limit.because(format!("the sandbox needs a temporary folder: {error}"))
    })?;
    let world = LocalWorld::new(Library::open(folder.path().into())).sandboxed(true);
    let terminal = Unattended::default();
    let (attention, complaint) = (terminal.attention.clone(), terminal.complaint.clone());
    let workspace = Workspace::restore(&loaded.image, present, arithmetic)?;
    let mut machine = Machine::new(workspace, Box::new(terminal), Box::new(world));
    std::thread::scope(|scope| -> Result<()> {
        let (progress, ticks) = mpsc::channel();
        scope.spawn(|| watch(ticks, &attention, user));
        for line in &script {
            let _ = progress.send(());
            let succeeded = run(&mut machine, line)?;
            let cause = complaint
                .take()
                .unwrap_or_else(|| "it stopped, or asked for input".into());
            if user.is_pending() {
                return Err(ErrorKind::Interrupt.because("the load was interrupted"));
            }
            if attention.is_abandoned() {
                let (number, limit) = (line.number, TIME_LIMIT.as_secs());
                loaded.warnings.push(format!("line {number} took over {limit} seconds; it and the assignments after it are left out"));
                break;
            }
            if !succeeded {
                let target: String = line
                    .text
                    .chars()
                    .take_while(|&character| character != '←')
                    .take(40)
                    .collect();
                loaded.warnings.push(format!(
                    "line {}: {target} is not assigned: {cause}",
                    line.number
                ));
            }
        }
        Ok(())
    })?;
    let Image {
        dialect,
        objects,
        spent_names,
        records,
        ..
    } = machine.workspace.capture()?;
    let image = &mut loaded.image;
    image.dialect = dialect.filter(|&dialect| image.dialect.is_some() || dialect != present);
    (image.objects, image.spent_names, image.records) = (objects, spent_names, records);
    Ok(())
}

/// Says whether the line ran to its end. It leaves the state indicator empty.
fn run(machine: &mut Machine, line: &ScriptLine) -> Result<bool> {
    let named = |name: String| {
        Setting::ALL
            .into_iter()
            .find(|setting| setting.spelling() == name)
    };
    (machine.console.failed, machine.console.departure) = (false, None);
    match literal_setting(&line.text).and_then(|(name, value)| Some((named(name)?, value))) {
        Some((setting, value)) => {
            if let Err(error) = machine.change_setting(setting, &value) {
                machine.console.explain(&error);
            }
        }
        None => machine.enter(&line.text),
    }
    if machine.workspace.indicator.levels.is_empty() {
        return Ok(!machine.console.failed && machine.console.departure.is_none());
    }
    machine.reset();
    Ok(false)
}

/// Stops the machine if a line takes too long or the user presses ATTN. A tick starts each line.
fn watch(ticks: Receiver<()>, machine: &Attention, user: &Attention) {
    let mut started = Instant::now();
    loop {
        match ticks.recv_timeout(WATCH_INTERVAL) {
            Ok(()) => started = Instant::now(),
            Err(RecvTimeoutError::Disconnected) => return,
            Err(_) if started.elapsed() > TIME_LIMIT || user.is_pending() => {
                return machine.abandon();
            }
            Err(_) => {}
        }
    }
}

/// A terminal with nobody at it. It keeps the first explanation that it is given.
#[derive(Default)]
pub(super) struct Unattended {
    attention: Attention,
    complaint: Rc<RefCell<Option<String>>>,
}

impl Terminal for Unattended {
    fn print(&mut self, _: &str) {}

    fn read(&mut self, _: &Prompt) -> Reading {
        Reading::End
    }

    fn attention(&self) -> Attention {
        self.attention.clone()
    }

    fn set_status(&mut self, _: &Status) {}

    fn hint(&mut self, text: &str) {
        self.complaint
            .borrow_mut()
            .get_or_insert_with(|| text.into());
    }

    fn warn(&mut self, text: &str) {
        self.hint(text);
    }

    fn flush(&mut self) {}

    fn model(&self) -> Model {
        Model::Unicode
    }
}
