//! As much of telnet as a simulator's terminal port needs.
//!
//! It never speaks first, so a plain TCP port sees nothing but the terminal's own codes.

const COMMAND: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const BEGIN_PARAMETERS: u8 = 250;
const END_PARAMETERS: u8 = 240;
pub const BREAK: [u8; 2] = [COMMAND, 243];
const INTERRUPT: u8 = 244;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const NO_GO_AHEAD: u8 = 3;

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option(u8),
    Parameters,
    CommandInParameters,
}

#[derive(Debug, Default)]
pub struct Telnet {
    state: State,
    /// The options in force, each with the `WILL` or `DO` that asked for it.
    agreed: Vec<(u8, u8)>,
    broken: bool,
}

impl Telnet {
    /// Takes a byte from the line, and gives it back if it is data.
    pub fn receive(&mut self, byte: u8, answers: &mut Vec<u8>) -> Option<u8> {
        self.state = match (std::mem::take(&mut self.state), byte) {
            (State::Data, COMMAND) => State::Command,
            (State::Data, _) | (State::Command, COMMAND) => return Some(byte),
            (State::Command, WILL..=DONT) => State::Option(byte),
            (State::Option(verb), option) => {
                answers.extend(
                    self.answer(verb, option)
                        .into_iter()
                        .flat_map(|answer| [COMMAND, answer, option]),
                );
                State::Data
            }
            (State::Parameters, COMMAND) => State::CommandInParameters,
            (State::CommandInParameters, END_PARAMETERS) => State::Data,
            (State::Command, BEGIN_PARAMETERS)
            | (State::Parameters | State::CommandInParameters, _) => State::Parameters,
            (State::Command, _) => {
                self.broken |= [BREAK[1], INTERRUPT].contains(&byte);
                State::Data
            }
        };
        None
    }

    /// Only a change is answered, or two ends would go on agreeing for ever.
    fn answer(&mut self, verb: u8, option: u8) -> Option<u8> {
        let (request, yes, no) = match verb {
            WILL | WONT => (WILL, DO, DONT),
            _ => (DO, WILL, WONT),
        };
        let in_force = self.agreed.contains(&(request, option));
        let is_known = matches!((request, option), (_, BINARY | NO_GO_AHEAD) | (WILL, ECHO));
        match (verb == request, in_force) {
            (true, true) | (false, false) => None,
            (true, false) if is_known => {
                self.agreed.push((request, option));
                Some(yes)
            }
            _ => {
                self.agreed.retain(|&agreed| agreed != (request, option));
                Some(no)
            }
        }
    }

    /// Whether the far end has sent a break or an interrupt since this was last asked.
    pub fn take_break(&mut self) -> bool {
        std::mem::take(&mut self.broken)
    }

    pub fn far_end_echoes(&self) -> bool {
        self.agreed.contains(&(WILL, ECHO))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_answered_once_and_leave_the_data() {
        let (mut telnet, mut answers) = (Telnet::default(), Vec::new());
        let line = b"A\xff\xfb\x01\xff\xfb\x01\xff\xfd\x18\xff\xfa\x18\x01\xff\xf0\xff\xffB";
        let data: Vec<u8> = line
            .iter()
            .filter_map(|&byte| telnet.receive(byte, &mut answers))
            .collect();
        assert_eq!(data, b"A\xffB");
        assert_eq!(answers, b"\xff\xfd\x01\xff\xfc\x18");
        assert!(telnet.far_end_echoes());
    }
}
