//! The trapping of events, by `:Trap`, error guards and `⎕TRAP`, and their signalling.

use crate::array::{Kind, Value};
use crate::dialect::vocabulary::{EventService, Setting};
use crate::error::{ErrorKind, Result};
use crate::machine::Machine;
use crate::machine::system::{Reply, text};
use crate::primitive::{self, Context, numeric};
use crate::syntax::Place;
use crate::workspace::{Activity, Binding, Block, BlockKind, Event};

/// Events above this are interrupts. It stands for all of them, as 0 does for all errors.
const INTERRUPTS: u16 = 1000;

fn covers(events: &[i64], event: u16) -> bool {
    events.contains(&event.into())
        || events.contains(&if event < INTERRUPTS {
            0
        } else {
            INTERRUPTS.into()
        })
}

fn catches(block: &Block, event: u16) -> bool {
    matches!(&block.kind, BlockKind::Trap(events) | BlockKind::Guard { events, .. } if covers(events, event))
}

/// The value of `⎕TRAP` in a clear workspace.
pub fn no_traps() -> Result<Value> {
    let definition = primitive::strand(vec![Value::ints([]), Value::Char(' '), Value::text("")])?;
    Value::empty([0].as_slice().into(), &definition)
}

/// A value for `⎕TRAP` as a vector of definitions, each in its one proper form.
pub fn trap_definitions(value: &Value, cx: &Context) -> Option<Value> {
    let definition = |parts: Value| {
        let parts: Vec<Value> = parts.items().collect();
        let events = Value::ints(numeric::integers(parts.first()?, cx).ok()?.iter().copied());
        let action = text::vector(parts.get(1)?).ok()?.parse().ok()?;
        let expression = match (action, &parts[2..]) {
            ('C' | 'E', [expression]) => Some(Value::text(&text::vector(expression).ok()?)),
            ('N' | 'S', []) => None,
            _ => return None,
        };
        primitive::strand(
            [events, Value::Char(action)]
                .into_iter()
                .chain(expression)
                .collect(),
        )
        .ok()
    };
    let is_single = value
        .items()
        .next()
        .is_some_and(|first| first.kind() != Kind::Nested);
    let definitions = if is_single {
        vec![definition(value.clone())?]
    } else {
        value.items().map(definition).collect::<Option<_>>()?
    };
    if definitions.is_empty() {
        no_traps().ok()
    } else {
        primitive::strand(definitions).ok()
    }
}

/// The action and the text of the first definition that covers an event.
fn action(traps: &Binding, event: u16) -> Option<(char, String)> {
    let Binding::Variable(traps) = traps else {
        return None;
    };
    traps.items().find_map(|definition| {
        let mut parts = definition.items();
        let events: Vec<i64> = parts
            .next()?
            .items()
            .filter_map(|own| {
                if let Value::Int(own) = own {
                    Some(own)
                } else {
                    None
                }
            })
            .collect();
        let action = *parts.next()?.chars()?.first()?;
        covers(&events, event).then(|| {
            (
                action,
                parts
                    .next()
                    .and_then(|own| text::vector(&own).ok())
                    .unwrap_or_default(),
            )
        })
    })
}

enum Handler {
    /// By the indices of its level and of its block.
    Block(usize, usize),
    /// Runs after so many levels are left standing, or in place.
    Text(Option<usize>, String),
}

impl Machine {
    /// Records an event, and says whether something has taken it up.
    pub(in crate::machine) fn trap(&mut self, event: u16, report: Vec<String>) -> Result<bool> {
        if event == 0 || !self.dialect().is_nested() {
            return Ok(false);
        }
        let handler = self.handler(event);
        if handler.is_some() || !report.is_empty() {
            self.workspace.event = Event {
                number: event,
                report,
            };
        }
        match handler {
            None => return Ok(false),
            Some(Handler::Block(level, block)) => self.handle_in_block(level, block, event)?,
            Some(Handler::Text(standing, text)) => {
                self.cut_back(standing.unwrap_or(usize::MAX));
                self.leave_transparent();
                self.halt();
                self.push_level(Activity::Trap)?;
                self.begin_source(self.source(&text, Place::Statement), 0);
            }
        }
        Ok(true)
    }

    fn cut_back(&mut self, standing: usize) {
        while self.workspace.indicator.levels.len() > standing {
            self.pop_level();
        }
    }

    /// The nearest handler. The blocks of functions that are suspended are out of reach.
    fn handler(&self, event: u16) -> Option<Handler> {
        let (indicator, names) = (&self.workspace.indicator, &self.workspace.names);
        let slot = names.setting(Setting::Trap);
        let (mut traps, mut blocks_reach, mut traps_reach) = (names.get(slot), true, true);
        let search = |traps: &Binding, standing: usize| match action(traps, event)? {
            ('C', text) => Some(Some(Handler::Text(Some(standing), text))),
            ('E', text) => Some(Some(Handler::Text(None, text))),
            ('S', _) => Some(None),
            _ => None,
        };
        for (index, level) in indicator.levels.iter().enumerate().rev() {
            if let Some(block) = indicator
                .blocks_of(index)
                .iter()
                .rposition(|block| blocks_reach && catches(block, event))
            {
                return Some(Handler::Block(index, level.blocks + block));
            }
            traps_reach &= !matches!(level.activity, Activity::Trap);
            blocks_reach &= !matches!(level.activity, Activity::Trap | Activity::Typed);
            if let Some(shadow) = indicator
                .shadows_of(index)
                .find(|shadow| traps_reach && shadow.slot == slot)
            {
                if let Some(found) = search(traps, index + 1) {
                    return found;
                }
                traps = &shadow.outer;
            }
        }
        search(traps, 0).flatten().filter(|_| traps_reach)
    }

    fn handle_in_block(&mut self, level: usize, block: usize, event: u16) -> Result<()> {
        self.cut_back(level + 1);
        let indicator = &mut self.workspace.indicator;
        let top = &mut indicator.levels[level];
        indicator.operands.truncate(top.operands);
        let mut caught = None;
        for left in indicator.blocks.drain(block..).rev() {
            if let BlockKind::With(outer) = left.kind {
                top.space = outer;
            }
            caught = Some(left);
        }
        let frame = top.frame.clone();
        self.follow_space(false);
        match (caught, frame) {
            (
                Some(Block {
                    start,
                    kind: BlockKind::Guard { locals, .. },
                    ..
                }),
                Some(frame),
            ) => {
                frame.locals.replace(*locals);
                self.go_to_part(start.1 + 1)
            }
            (caught, _) => {
                self.handle_in_clauses(caught.map_or((0, 0), |block| block.start), event)
            }
        }
    }

    pub(in crate::machine) fn event_service(
        &mut self,
        service: EventService,
        left: Option<&Value>,
        right: Option<&Value>,
    ) -> Result<Reply> {
        Ok(Reply::Value(match (service, right) {
            (EventService::Signal, Some(event)) => return self.signal(left, event),
            (EventService::Message, Some(events)) => {
                let message = |&event: &i64| {
                    Ok(Value::text(&self.message(
                        &ErrorKind::Event(event_number(event)?).because(""),
                    )))
                };
                let messages: Vec<Value> = numeric::integers(events, &self.context)?
                    .iter()
                    .map(message)
                    .collect::<Result<_>>()?;
                match &messages[..] {
                    [only] if events.rank() == 0 => only.clone(),
                    _ => Value::from_items(events.shape().into(), messages)?,
                }
            }
            (EventService::Diagnostic, _) if self.workspace.event.report.is_empty() => {
                Value::empty([0].as_slice().into(), &Value::text(""))?
            }
            (EventService::Diagnostic, _) => primitive::strand(
                self.workspace
                    .event
                    .report
                    .iter()
                    .map(|line| Value::text(line))
                    .collect(),
            )?,
            _ => Value::Int(self.workspace.event.number.into()),
        }))
    }

    /// The event is the caller's, unless the function itself is ready to catch it.
    fn signal(&mut self, message: Option<&Value>, event: &Value) -> Result<Reply> {
        if event.is_empty() {
            return Ok(Reply::Nothing);
        }
        let event = event_number(numeric::integer(event, &self.context)?)?;
        let mut error = ErrorKind::Event(event).because("it was signalled with ⎕SIGNAL");
        if let Some(message) = message {
            error = error.with_message(text::vector(message)?);
        }
        let indicator = &self.workspace.indicator;
        let signaller = indicator
            .levels
            .iter()
            .rposition(|level| !matches!(level.activity, Activity::Loop { .. }));
        if let Some(index) = signaller
            && matches!(
                indicator.levels[index].activity,
                Activity::Call(_) | Activity::Dfn(_) | Activity::Execute
            )
            && !indicator
                .blocks_of(index)
                .iter()
                .any(|block| catches(block, event))
        {
            self.cut_back(index);
        } else if self.top_is(|top| matches!(top, Activity::Trap)) {
            // A trap's text stands in the function that it has halted.
            self.cut_back(signaller.unwrap_or(0).saturating_sub(1));
        }
        Err(error)
    }
}

fn event_number(number: i64) -> Result<u16> {
    let event = u16::try_from(number)
        .ok()
        .filter(|event| (1..=1008).contains(event));
    event.ok_or_else(|| ErrorKind::Domain.because("an event's number is from 1 to 1008"))
}
