//! The full screen: the paper, with the status line below it and a panel over it on request.
//!
//! Each part takes its rows from the area that is left, and the paper gets the rest, so a new
//! strip or side panel is one more such step in `compose`.

use std::io::{self, BufWriter, Stdout, Write};
use std::mem::ManuallyDrop;
use std::time::Duration;

use ratatui::backend::CrosstermBackend;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::canvas::{Canvas, take_bottom};
use super::keys::Command;
use super::look::{self, Look};
use super::menu::{self, Chooser, Item};
use super::platen::Platen;
use super::{Keep, View, comparison, help, modes, picture, plain, status};
use crate::terminal::{Console, Key, Medium};

const FRAME: Duration = Duration::from_millis(16);
const FLASH: Duration = Duration::from_millis(120);
/// At most so many of the last rows are left on the user's own screen.
const ROWS_LEFT_BEHIND: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Panel {
    Help { page: usize, top: usize },
    Menu { chosen: usize },
}

pub struct Screen {
    /// Dropped, it would try to tell of a closed window on that window, and panic.
    terminal: ManuallyDrop<ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>>,
    next_frame: Duration,
    state: State,
}

struct State {
    platen: Platen,
    panel: Option<Panel>,
    chooser: Chooser,
    coloured: bool,
    flash_until: Duration,
    /// The paper has not yet reached the card that says what to try.
    welcoming: bool,
    comparing: bool,
}

impl Screen {
    pub fn new(keep: Keep) -> io::Result<Self> {
        let backend = CrosstermBackend::new(BufWriter::with_capacity(64 << 10, io::stdout()));
        Ok(Self {
            terminal: ManuallyDrop::new(ratatui::Terminal::new(backend)?),
            next_frame: Duration::ZERO,
            state: State::new(keep),
        })
    }
}

impl View for Screen {
    fn obey(&mut self, command: Command, console: &mut Console, now: Duration) {
        if matches!(command, Command::Erase | Command::Resized) {
            // Forgetting what was drawn makes the next frame draw it all.
            if let Ok(size) = self.terminal.size() {
                drop(self.terminal.resize(size.into()));
            }
        }
        self.state.take(command, console, now);
    }

    fn draw(&mut self, console: &mut Console, now: Duration) -> io::Result<Option<Duration>> {
        if now < self.next_frame {
            return Ok(Some(self.next_frame));
        }
        self.next_frame = now + FRAME;
        // After a panic on another thread the user's own screen is back, with the message on it.
        if modes::is_full_screen() {
            self.terminal.draw(|frame| {
                let (area, look) = (
                    frame.area(),
                    Look::new(console.preferences(), self.state.coloured),
                );
                let mut canvas = Canvas {
                    buffer: frame.buffer_mut(),
                    look,
                };
                if let Some(carrier) = self.state.compose(&mut canvas, area, console, now) {
                    frame.set_cursor_position(carrier);
                }
            })?;
        }
        Ok(Some(self.state.flash_until).filter(|&until| until > now))
    }

    fn close(&mut self, console: &mut Console) -> io::Result<()> {
        modes::restore();
        let paper = &console.paper;
        let first = console
            .last_entry
            .unwrap_or(0)
            .max(paper.end().saturating_sub(ROWS_LEFT_BEHIND));
        let mut output = io::stdout().lock();
        for row in paper.rows_from(first) {
            writeln!(
                output,
                "{}",
                plain::symbols(row, console).concat().trim_end()
            )?;
        }
        match console.note.take_if(|note| note.is_warning) {
            Some(note) => writeln!(output, "{}", plain::warning(&note.text)),
            None => Ok(()),
        }
    }
}

/// The full screen, drawn to no terminal.
#[cfg(test)]
pub struct Offscreen(State);

#[cfg(test)]
impl Offscreen {
    pub fn new() -> Self {
        Self(State::new(|_| Ok(String::new())))
    }

    pub fn obey(&mut self, command: Command, console: &mut Console, now: Duration) {
        self.0.take(command, console, now);
    }

    /// All that would be sent for the cells.
    pub fn draw(&mut self, columns: u16, rows: u16, console: &Console, now: Duration) -> String {
        let area = Rect::new(0, 0, columns, rows);
        let buffer = &mut ratatui::buffer::Buffer::empty(area);
        let look = Look::new(console.preferences(), true);
        self.0
            .compose(&mut Canvas { buffer, look }, area, console, now);
        buffer.content.iter().map(|cell| cell.symbol()).collect()
    }
}

impl State {
    fn new(keep: Keep) -> Self {
        Self {
            platen: Platen::default(),
            panel: None,
            chooser: Chooser::keeping(keep),
            coloured: look::has_colour(),
            flash_until: Duration::ZERO,
            welcoming: true,
            comparing: false,
        }
    }

    fn take(&mut self, command: Command, console: &mut Console, now: Duration) {
        if !self.obey_in_panel(&command, console) {
            self.obey(command, console, now);
        }
    }

    /// Gives whether the open panel has used the command up.
    fn obey_in_panel(&mut self, command: &Command, console: &mut Console) -> bool {
        let Some(panel) = &mut self.panel else {
            return false;
        };
        let (items, pages) = (menu::items(), help::PAGES.len());
        match (panel, command) {
            (_, Command::Key(Key::Escape))
            | (Panel::Help { .. }, Command::Help | Command::Key(Key::Return))
            | (Panel::Menu { .. }, Command::Menu) => self.panel = None,
            (
                Panel::Help { page, top },
                Command::Key(key @ (Key::Tab | Key::Right | Key::Left)),
            ) => {
                let step = if *key == Key::Left { pages - 1 } else { 1 };
                (*page, *top) = ((*page + step) % pages, 0);
            }
            (Panel::Help { top, .. }, Command::Key(Key::Down)) => *top += 1,
            (Panel::Help { top, .. }, Command::Key(Key::Up)) => *top = top.saturating_sub(1),
            (Panel::Help { top, .. }, Command::Page(screens)) => {
                *top = top.saturating_add_signed(10 * screens)
            }
            (Panel::Menu { chosen }, Command::Key(Key::Down | Key::Tab)) => {
                *chosen = (*chosen + 1) % items.len()
            }
            (Panel::Menu { chosen }, Command::Key(Key::Up)) => {
                *chosen = (*chosen + items.len() - 1) % items.len()
            }
            (Panel::Menu { chosen }, Command::Key(Key::Return | Key::Character(' '))) => {
                let item = items[*chosen];
                self.chooser.choose(item, console);
                self.panel.take_if(|_| matches!(item, Item::Terminal(_)));
            }
            // Ctrl-C is also how people try to get out of a panel.
            (_, Command::Key(Key::Attention)) if console.is_typists_turn() => self.panel = None,
            _ => return false,
        }
        true
    }

    fn obey(&mut self, command: Command, console: &mut Console, now: Duration) {
        if matches!(
            command,
            Command::Key(_) | Command::Paste(_) | Command::Erase
        ) {
            self.panel = None;
            self.platen.follow();
        }
        let device = console.preferences().device;
        match command {
            Command::Help => self.panel = Some(Panel::Help { page: 0, top: 0 }),
            Command::Menu => {
                let chosen = menu::items()
                    .iter()
                    .position(|&item| item == Item::Terminal(device));
                self.panel = chosen.map(|chosen| Panel::Menu { chosen });
            }
            Command::Compare => self.comparing ^= true,
            Command::Scroll(rows) => self.platen.scroll(rows, console),
            Command::Page(screens) => self.platen.page(screens, console),
            Command::Pan(columns) => self.platen.pan(columns),
            Command::Erase if matches!(device.medium, Medium::Tube(_)) => {
                console.paper.page = console.paper.end();
                self.flash_until = now + FLASH;
            }
            command => self.chooser.obey(command, console, now),
        }
    }

    /// Draws everything, and gives the place of the carrier if it can be seen.
    fn compose(
        &mut self,
        canvas: &mut Canvas,
        mut area: Rect,
        console: &Console,
        now: Duration,
    ) -> Option<Position> {
        let status_line = take_bottom(&mut area, 1);
        console.window().size = Some([area.height.into(), area.width.into()]);
        if let Some(passed) = &console.passed {
            status::draw_codes(canvas, take_bottom(&mut area, 2), passed);
        }
        let shown = console.window().picture.clone();
        if let Some(shown) = shown.filter(|_| self.panel.is_none()) {
            status::draw_advice(
                canvas,
                status_line,
                &console.guidance().unwrap_or(shown.advice.clone()),
            );
            return picture::draw(canvas, area, &shown);
        }
        let note = status::long_note(console, area.width);
        // A tube's lines have fixed places, which a passing note must not move.
        if matches!(console.preferences().device.medium, Medium::Tube(_)) {
            canvas.panel(take_bottom(&mut area, 2), &note);
        } else {
            canvas.panel(take_bottom(&mut area, note.len()), &note);
        }
        if let Some(panel) = &mut self.panel {
            let advice = panel.draw(canvas, area, console);
            status::draw(canvas, status_line, console, Some(advice));
            return None;
        }
        comparison::draw(canvas, &mut area, console, self.comparing);
        let drawn = self.platen.draw(canvas, area, console);
        if self.welcoming {
            let card = help::welcome(console);
            self.welcoming =
                drawn.rows + card.len() < area.height.into() || console.last_entry.is_none();
            if drawn.rows + card.len() < area.height.into() {
                canvas.panel(take_bottom(&mut area, card.len()), &card);
            }
        }
        if now < self.flash_until {
            canvas.fill(area, canvas.look.flash());
        }
        status::draw(canvas, status_line, console, drawn.advice);
        drawn.carrier
    }
}

impl Panel {
    /// Gives advice for the status line.
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, console: &Console) -> &'static str {
        let rows = usize::from(area.height).saturating_sub(1);
        let (titles, current, lines, top, advice) = match self {
            Self::Help { page, top } => {
                let lines = help::page(*page, console, usize::from(area.width).saturating_sub(2));
                *top = lines.len().saturating_sub(rows).min(*top);
                let advice = if *top + rows < lines.len() {
                    "Down for more, Esc closes"
                } else {
                    "Tab turns, Esc closes"
                };
                (&help::PAGES[..], *page, lines, *top, advice)
            }
            Self::Menu { chosen } => {
                let line = |(index, item): (usize, Item)| {
                    format!(
                        "{} {}",
                        if index == *chosen { '>' } else { ' ' },
                        item.label(console)
                    )
                };
                let lines = menu::items().into_iter().enumerate().map(line).collect();
                (
                    &["Terminals"][..],
                    0,
                    lines,
                    (*chosen + 1).saturating_sub(rows),
                    "Enter chooses, Esc closes",
                )
            }
        };
        let body: Vec<_> = [String::new()]
            .into_iter()
            .chain(lines.into_iter().skip(top))
            .collect();
        canvas.panel(area, &body);
        let mut x = 0;
        for (index, title) in titles.iter().enumerate() {
            let style = if index == current {
                Style::new().add_modifier(Modifier::REVERSED)
            } else {
                Style::new()
            };
            x = canvas.write(area, x, 0, &format!(" {title} "), style);
        }
        advice
    }
}
