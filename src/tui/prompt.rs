//! A line being typed. A rejected entry stays, with its error and the cursor on the fault.

use super::amounts::Amounts;
use crate::format::error::Fault;
use crate::net::names::is_unprintable;
use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

pub enum Purpose {
    Open,
    Find,
    /// The argument of the question with this keyword.
    Question(&'static str),
    Run,
    Step,
    Amounts(Amounts),
}

pub struct Prompt {
    pub purpose: Purpose,
    pub title: String,
    pub hint: String,
    pub input: Input,
    /// The text is a default, which the first character typed replaces.
    pub is_default: bool,
    pub error: Option<String>,
}

impl Prompt {
    pub fn new(purpose: Purpose, title: impl Into<String>, hint: impl Into<String>) -> Prompt {
        Prompt {
            purpose,
            title: title.into(),
            hint: hint.into(),
            input: Input::default(),
            is_default: false,
            error: None,
        }
    }

    pub fn with_default(self, text: String) -> Prompt {
        Prompt { is_default: !text.is_empty(), input: Input::new(text), ..self }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn edit(&mut self, key: KeyEvent) {
        match key.code {
            KeyCode::Char(c)
                if key.modifiers.difference(crossterm::event::KeyModifiers::SHIFT).is_empty() =>
            {
                self.paste(&c.to_string())
            }
            _ => {
                self.input.handle_event(&Event::Key(key));
                (self.is_default, self.error) = (false, None);
            }
        }
    }

    pub fn paste(&mut self, text: &str) {
        if std::mem::take(&mut self.is_default) {
            self.input.reset();
        }
        for c in text.chars() {
            self.input.handle(InputRequest::InsertChar(if is_unprintable(c) { ' ' } else { c }));
        }
        self.error = None;
    }

    /// Puts the cursor on the fault and returns its cause.
    pub fn point_at(&mut self, fault: Fault) -> String {
        let column = self.text().get(..fault.at).map_or(0, |before| before.chars().count());
        self.input.handle(InputRequest::SetCursor(column));
        fault.cause
    }

    pub fn rejected(self, error: String) -> Prompt {
        Prompt { error: Some(error), ..self }
    }
}
