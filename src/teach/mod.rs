//! Compare, explain and help.

use crate::dialect::vocabulary::Teaching;
use crate::machine::Machine;
use crate::session::Teacher;

pub struct Tutor;

impl Teacher for Tutor {
    fn answer(&self, _: &mut Machine, _: Teaching, _: &str) -> Result<(), String> {
        Err("this command is not built yet".into())
    }

    fn oversee(&self, _: &mut Machine, _: &str) {}
}
