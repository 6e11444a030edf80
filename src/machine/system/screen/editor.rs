//! `)ED` and `⎕ED`: an object becomes a draft, and the draft becomes the object again.

use super::draft::Draft;
use crate::array::{Value, room};
use crate::error::{ErrorKind, Result};
use crate::machine::system::text;
use crate::machine::{Keystroke, Machine};
use crate::syntax::Slot;
use crate::workspace::Binding;

const ADVICE: &str = "Esc saves and closes, Ctrl-C abandons, Ctrl-U deletes a line";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Function,
    /// With the character that parts its lines.
    Vector(char),
    Vectors,
    Matrix,
}

impl Shape {
    fn marked(mark: char) -> Option<Self> {
        Some(match mark {
            '∇' => Self::Function,
            '→' => Self::Vector('\r'),
            '∊' => Self::Vectors,
            '-' => Self::Matrix,
            _ => return None,
        })
    }

    fn title(self) -> &'static str {
        match self {
            Self::Function => "function",
            Self::Vector(_) => "character vector",
            Self::Vectors => "vector of character vectors",
            Self::Matrix => "character matrix",
        }
    }
}

struct Document {
    name: String,
    slot: Slot,
    shape: Shape,
    lines: Vec<String>,
}

fn lines_of(value: &Value) -> Result<(Shape, Vec<String>)> {
    Ok(match (value.depth(), value.rank()) {
        (2.., 1) => {
            let lines = value.items().map(|item| text::vector(&item));
            (Shape::Vectors, lines.collect::<Result<_>>()?)
        }
        (_, 2) => {
            let rows = text::padded_rows(value)?.into_iter();
            (
                Shape::Matrix,
                rows.map(|row| row.trim_end_matches(' ').to_owned())
                    .collect(),
            )
        }
        _ => {
            let whole = text::vector(value)?;
            let end = if whole.contains('\n') { '\n' } else { '\r' };
            (
                Shape::Vector(end),
                whole.split(end).map(str::to_owned).collect(),
            )
        }
    })
}

impl Machine {
    /// `)ED`. A mark before a new name says what it is to be.
    pub fn edit(&mut self, words: &str) -> Result<()> {
        let marked = |word: &str| match word.chars().next().and_then(Shape::marked) {
            Some(shape) => (shape, word.chars().skip(1).collect()),
            None => (Shape::Function, word.to_owned()),
        };
        let objects = Vec::from_iter(words.split_whitespace().map(marked));
        if objects.is_empty() {
            return Err(ErrorKind::Domain.because("name what is to be edited"));
        }
        self.edit_all(objects).map(drop)
    }

    /// `⎕ED`, which gives the names of the objects that were changed.
    pub(super) fn edit_named(&mut self, marks: Option<&Value>, names: &Value) -> Result<Value> {
        let marks = marks.map_or(Ok("∇".into()), text::vector)?;
        let shapes = (marks.chars().map(Shape::marked).collect::<Option<Vec<_>>>())
            .ok_or_else(|| ErrorKind::Domain.because("the type of a new object is ∇, →, ∊ or -"))?;
        let list = text::names(names)?;
        if ![1, list.len()].contains(&shapes.len()) {
            return Err(ErrorKind::Length.because("give one type, or one for each name"));
        }
        let changed = self.edit_all(shapes.into_iter().cycle().zip(list).collect())?;
        match (names.depth(), names.rank()) {
            (2.., _) => text::list(&changed),
            (_, 2) => text::matrix(&changed),
            _ => Ok(Value::text(&changed.concat())),
        }
    }

    fn edit_all(&mut self, objects: Vec<(Shape, String)>) -> Result<Vec<String>> {
        let documents = objects
            .into_iter()
            .map(|(shape, name)| self.document(name, shape));
        let mut changed = Vec::new();
        for document in documents.collect::<Result<Vec<_>>>()? {
            if self.edit_document(&document)? {
                changed.push(document.name);
            }
        }
        Ok(changed)
    }

    fn document(&mut self, name: String, shape: Shape) -> Result<Document> {
        let refusal = |why: &str| ErrorKind::Domain.because(format!("{name} {why}")).notable();
        let slot = self
            .slot_named(&name)
            .ok_or_else(|| refusal("is not a name"))?;
        let own = self.workspace.names.spelling(slot).to_string();
        let (shape, lines) = match self.workspace.meaning(slot) {
            Binding::Free if shape == Shape::Function => (shape, vec![own]),
            Binding::Free => (shape, Vec::new()),
            Binding::Variable(value) => lines_of(&value).map_err(|_| {
                refusal("is not a character vector or matrix, or a vector of vectors")
            })?,
            binding => {
                let definition = binding
                    .callable()
                    .and_then(|function| function.definition(&own));
                let definition = (definition.filter(|definition| !definition.locked))
                    .ok_or_else(|| refusal("has no text that can be edited"))?;
                (Shape::Function, definition.lines)
            }
        };
        Ok(Document {
            name,
            slot,
            shape,
            lines,
        })
    }

    /// Gives whether the object was changed.
    fn edit_document(&mut self, document: &Document) -> Result<bool> {
        let mut draft = Draft::new(&document.lines);
        let original = draft.lines();
        let title = format!("{}: {}", document.name, document.shape.title());
        let (mut advice, mut is_warned) = (ADVICE.to_owned(), false);
        loop {
            let screen = self.screen()?;
            let size = screen.size();
            let mut picture = draft.picture(&title, size);
            picture.advice = std::mem::replace(&mut advice, ADVICE.into());
            screen.show(picture);
            let key = screen.key(None);
            match key {
                None | Some(Keystroke::Exit | Keystroke::Quit) if draft.lines() == original => {
                    return Ok(false);
                }
                None => return self.rescue(document, &draft.lines()).map(|()| true),
                Some(Keystroke::Quit) if is_warned => return Ok(false),
                Some(Keystroke::Quit) => advice = "Ctrl-C again throws the changes away".into(),
                Some(Keystroke::Exit) => match self.establish(document, &draft.lines()) {
                    Ok(()) => return Ok(true),
                    Err(error) => advice = format!("not saved: {}", error.cause()),
                },
                Some(key) => draft.press(key, size[0].saturating_sub(2)),
            }
            is_warned = key == Some(Keystroke::Quit);
        }
    }

    fn establish(&mut self, document: &Document, lines: &[String]) -> Result<()> {
        let value = match document.shape {
            Shape::Vector(end) => text::checked(&lines.join(&end.to_string()))?,
            Shape::Vectors => text::list(lines)?,
            Shape::Matrix => text::matrix(lines)?,
            Shape::Function => {
                let end = lines.iter().rposition(|line| !line.trim().is_empty());
                let lines = text::list(&lines[..=end.unwrap_or(0)])?;
                let fixed = self.in_space_of(document.slot, |machine| machine.fix(&lines))?;
                let cause = "the header is faulty, its name is in use, or a brace is not closed";
                return fixed
                    .chars()
                    .map(drop)
                    .ok_or_else(|| ErrorKind::Domain.because(cause));
            }
        };
        self.rebind(document.slot, Binding::Variable(value));
        Ok(())
    }

    /// The line has dropped. A draft that cannot be established is kept as a new global variable.
    fn rescue(&mut self, document: &Document, lines: &[String]) -> Result<()> {
        // The session is about to end, so the size of its workspace need no longer hold.
        room::set_size(room::size().saturating_add(room::DEFAULT_SIZE));
        if self.establish(document, lines).is_ok() {
            return Ok(());
        }
        let mut name = format!("{}_draft", self.workspace.names.spelling(document.slot));
        let slot = loop {
            let slot = self.workspace.names.slot(&name.as_str().into());
            if self.workspace.global(slot).is_free() {
                break slot;
            }
            name.push('_');
        };
        self.workspace
            .set_global(slot, Binding::Variable(text::list(lines)?));
        let warning = format!("hung up; the unfinished text is kept in CONTINUE as {name}");
        self.console.terminal.warn(&warning);
        Ok(())
    }
}
