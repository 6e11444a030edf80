//! A call to the computer: the sign-on dialogue, the session that follows, and its bill.
//!
//! Before sign-on there is no workspace, so the dialogue is held with the bare terminal.

use super::commands::{Refused, Words, compose_message, receipt};
use super::{INDENT, Options, Outcome, Session};
use crate::dialect::Dialect;
use crate::library::Library;
use crate::machine::{
    Delivery, Denial, Exchange, NOT_SIGNED_ON, OPERATORS_PORT, Prompt, PromptKind, Reading, Status,
    Terminal, port_name,
};

/// The computer, as a caller who has not signed on meets it.
pub trait Door {
    fn dialect(&self) -> &'static Dialect;
    fn library(&self) -> &Library;
    fn admit(&mut self, number: u32, key: Option<&str>) -> Result<Options, Denial>;

    /// The caller's port, and the way from it to the operator.
    fn port(&self) -> (u32, Option<&dyn Exchange>) {
        (1, None)
    }

    /// The line that the operator has left for all who sign on.
    fn greeting(&self) -> Option<String> {
        None
    }

    /// The user has signed off with HOLD, and another may sign on.
    fn hold(&mut self) {}
}

/// Serves a line until it is hung up.
pub fn answer_call(mut terminal: Box<dyn Terminal>, door: &mut dyn Door) -> Outcome {
    let mut outcome = Outcome::Clean;
    while let Some(options) = sign_on(&mut *terminal, door, &mut outcome) {
        let mut session = Session::new(terminal, options);
        session.greet(door.greeting());
        outcome = outcome.max(session.run_from(|session| session.resume(None)));
        let (account, usage) = (session.machine.world.user().account, session.usage());
        if let Err(refusal) = door.library().add_usage(account, usage) {
            session.warn(&format!("the bill was not recorded: {refusal}"));
        }
        if !session.holds_line {
            break;
        }
        terminal = session.machine.console.terminal;
        door.hold();
    }
    outcome
}

/// `None` if the caller goes first.
fn sign_on(
    terminal: &mut dyn Terminal,
    door: &mut dyn Door,
    outcome: &mut Outcome,
) -> Option<Options> {
    terminal.set_status(&Status {
        dialect: door.dialect(),
        workspace: NOT_SIGNED_ON.to_owned(),
        escapes: false,
    });
    let mut row = "";
    let mut advice = "the computer has answered; sign on with )NUMBER or )NUMBER:LOCK".to_owned();
    loop {
        terminal.attention().clear();
        terminal.hint(&advice);
        let prompt = Prompt {
            row,
            carrier: row.len(),
            kind: PromptKind::Plain,
            literal: false,
        };
        let line = match terminal.read(&prompt) {
            Reading::Entry(entry) if entry.bad.is_none() => String::from_iter(entry.row),
            Reading::Entry(_) | Reading::Out => String::new(),
            Reading::End | Reading::HangUp => return None,
        };
        let command = line.trim_start().strip_prefix(')');
        // It was by the first `)` that the computer told the two line codes apart.
        if row.is_empty() && command.is_none() {
            continue;
        }
        row = INDENT;
        match request(terminal, door, Words::new(command.unwrap_or_default())) {
            Ok(None) => {}
            Ok(options) => return options,
            Err(refused) => {
                *outcome = Outcome::Reported.max(*outcome);
                terminal.print(refused.message.unwrap_or("INCORRECT SIGN-ON"));
                terminal.print("\n");
                if refused.is_notable {
                    terminal.warn(&refused.cause);
                }
                if refused.message.is_some() {
                    advice = refused.cause;
                }
            }
        }
    }
}

/// A number, or a message to the operator.
fn request(
    terminal: &mut dyn Terminal,
    door: &mut dyn Door,
    mut words: Words,
) -> Result<Option<Options>, Refused> {
    let word = words.word();
    if let "OPR" | "OPRN" = word.as_str() {
        let ((port, exchange), awaits_reply) = (door.port(), word == "OPR");
        let text = compose_message(port, awaits_reply, words.rest());
        let delivery = exchange.map_or(Delivery::NoReceiver, |own| own.send(OPERATORS_PORT, &text));
        terminal.print(&(receipt(delivery, &text) + "\n"));
        if let Some(exchange) = exchange.filter(|_| awaits_reply && delivery == Delivery::Made) {
            exchange.await_reply();
        }
        return Ok(None);
    }
    if word.is_empty() || !word.bytes().all(|digit| digit.is_ascii_digit()) {
        return Err(Refused::incorrect("a number is needed"));
    }
    let key = words.optional_key();
    words.end()?;
    let number = word
        .parse()
        .ok()
        .filter(|&number| Library::is_account(number));
    Ok(Some(
        door.admit(number.ok_or(Denial::Unknown)?, key.as_deref())?,
    ))
}

impl Session {
    fn greet(&mut self, greeting: Option<String>) {
        if let Some(greeting) = greeting {
            self.say(&format!("OPR: {greeting}"));
        }
        if !self.wording().greeting.is_empty() {
            return self.greet_typist(true);
        }
        let (user, moment) = (self.machine.world.user(), self.phrase("{now}", &[]));
        let title = self.dialect().title.to_uppercase();
        let banner: String = title.chars().flat_map(|letter| [' ', letter]).collect();
        self.say(&format!(
            "{}){} {}",
            port_name(user.port),
            moment.strip_prefix(' ').unwrap_or(&moment),
            user.name
        ));
        for line in ["", &format!("  {banner}"), ""] {
            self.say(line);
        }
    }
}
