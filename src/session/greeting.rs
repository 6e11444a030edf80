//! What is said to someone who starts a session at the terminal.

use super::Session;
use crate::machine::PromptKind;

/// Each of APLSF's answers, the terminal that it names here, and what `H` says of it.
const TERMINALS: [(&str, &str, &str); 7] = [
    ("2741", "2741", "IBM 2741 OR SIMILAR WITH APL BALL"),
    ("BIT", "bit", "ASCII APL BIT PAIRING"),
    ("KEY", "key", "ASCII APL KEY PAIRING"),
    ("LA36", "la36", "LA36 WITH APL CHARACTER SET OPTION"),
    ("4013", "4013", "TEKTRONIX 4013"),
    ("4015", "4015", "TEKTRONIX 4015"),
    ("TTY", "tty", "ANY TERMINAL NOT HAVING APL FONT"),
];
const QUESTION: &str = "terminal..";
/// It has lower case for the question, and is an answer too, though not of the period.
const UNICODE: &str = "unicode";

/// The terminal whose designator, alone, starts so.
fn designated(answer: &str) -> Option<&'static str> {
    let mut found = TERMINALS
        .iter()
        .filter(|(word, ..)| word.starts_with(answer));
    let own = found
        .next()
        .filter(|_| found.next().is_none())
        .map(|&(_, name, _)| name);
    own.or(answer.eq_ignore_ascii_case(UNICODE).then_some(UNICODE))
}

impl Session {
    /// `is_named` if the command line has said what the terminal is.
    pub fn greet_typist(&mut self, is_named: bool) {
        if self.dialect().session.asks_terminal && !is_named {
            self.ask_terminal();
        }
        self.wording()
            .greeting
            .iter()
            .for_each(|line| self.reply(line));
    }

    fn ask_terminal(&mut self) {
        self.machine.console.terminal.change_to(UNICODE);
        while self.machine.console.departure.is_none() {
            self.machine
                .console
                .terminal
                .hint("name your terminal, such as LA36 or TTY; H lists them");
            self.machine.console.terminal.print(QUESTION);
            let row = " ".repeat(QUESTION.len());
            let Some(line) = self.read_over(&row, row.len(), PromptKind::Continued) else {
                continue;
            };
            let answer = line.text(..).trim().to_uppercase();
            // What follows a Teletype's slash is the code of its files, which here are Unicode.
            let (own, for_files) = answer.split_once('/').unwrap_or((&answer, "LA36"));
            match designated(own).filter(|_| designated(for_files).is_some()) {
                Some(name) => return self.machine.console.terminal.change_to(name),
                None if !answer.is_empty() && "HELP".starts_with(&answer) => {
                    self.say("GIVE THE APPROPRIATE RESPONSE FOR YOUR TERMINAL");
                    self.say("RESPONSE  YOUR TERMINAL");
                    for (word, _, meaning) in TERMINALS {
                        self.say(&format!("{word:10}{meaning}"));
                    }
                }
                None => self.say("TYPE H FOR HELP/type h for help"),
            }
        }
    }
}
