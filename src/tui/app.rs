//! The whole explorer's state, and where each key goes.

use super::cursor::Cursor;
use super::keys::{self, Action};
use super::picker::Picker;
use super::prompt::{Prompt, Purpose};
use super::session::Session;
use super::{Budgets, Event};
use crate::net::Net;
use crossterm::event::{Event as Input, KeyCode, KeyEvent};
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

/// Text shown over the panes until it is closed.
pub struct Page {
    pub title: String,
    pub lines: Vec<String>,
    /// Its row is the first line shown.
    pub scroll: Cursor,
    /// How far it can scroll, known once it is wrapped.
    pub positions: usize,
}

/// What an action wants shown next.
pub enum Reply {
    Done,
    Notice(String),
    Prompt(Prompt),
    Page(Page),
}

impl Reply {
    pub fn page(title: impl Into<String>, lines: Vec<String>) -> Reply {
        Reply::Page(Page { title: title.into(), lines, scroll: Cursor::default(), positions: 1 })
    }
}

/// An error is shown in the open prompt, or else in the footer.
pub type Outcome = Result<Reply, String>;

/// What background checks need.
pub struct Workshop {
    pub sender: Sender<Event>,
    pub budgets: Budgets,
    pub jobs_started: usize,
}

pub struct App {
    pub session: Option<Session>,
    /// In front of the session, if there is one.
    pub picker: Option<Picker>,
    pub prompt: Option<Prompt>,
    pub page: Option<Page>,
    pub notice: Option<String>,
    pub quit: bool,
    folder: PathBuf,
    workshop: Workshop,
}

impl App {
    pub fn new(net: Option<Net>, folder: &Path, sender: Sender<Event>, budgets: Budgets) -> App {
        let (picker, workshop) =
            (net.is_none().then(|| Picker::new(folder)), Workshop { sender, budgets, jobs_started: 0 });
        App {
            session: net.map(Session::new),
            picker,
            prompt: None,
            page: None,
            notice: None,
            quit: false,
            folder: folder.into(),
            workshop,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.results.is_busy())
    }

    pub fn handle(&mut self, event: Event) {
        match event {
            Event::Quit => self.quit = true,
            Event::Answer(job, answer) => {
                if let Some(session) = &mut self.session {
                    session.results.receive(job, *answer);
                }
            }
            Event::Input(Input::Key(key)) if !key.is_release() => self.press(key),
            Event::Input(Input::Paste(text)) => self.prompt.iter_mut().for_each(|prompt| prompt.paste(&text)),
            _ => {}
        }
    }

    fn press(&mut self, key: KeyEvent) {
        self.notice = None;
        let pane = self
            .session
            .as_ref()
            .filter(|_| self.picker.is_none() && self.page.is_none())
            .map(|session| session.focus);
        let action = keys::action(pane, &key);
        if let Some(prompt) = self.prompt.take() {
            if action != Some(Action::Back) {
                self.press_in_prompt(prompt, key);
            }
        } else if let Some(page) = &mut self.page {
            match action {
                Some(Action::Move(motion)) => page.scroll.apply(motion, page.positions),
                Some(Action::Back | Action::Quit | Action::Help) => self.page = None,
                _ if key.code == KeyCode::Enter => self.page = None,
                _ => {}
            }
        } else if let Some(action) = action.or((key.code == KeyCode::Enter).then_some(Action::Enter)) {
            let outcome = self.act(action);
            self.show(outcome.unwrap_or_else(Reply::Notice));
        }
    }

    fn press_in_prompt(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let for_all = key.code == KeyCode::Tab && matches!(prompt.purpose, Purpose::Amounts(_));
        if key.code != KeyCode::Enter && !for_all {
            prompt.edit(key);
            self.prompt = Some(prompt);
            return;
        }
        let outcome = match (&prompt.purpose, &mut self.session) {
            (Purpose::Open, _) | (_, None) => self.open(prompt.text().trim()),
            (_, Some(session)) => session.submit(&mut prompt, for_all, &mut self.workshop),
        };
        self.show(outcome.unwrap_or_else(|error| Reply::Prompt(prompt.rejected(error))));
    }

    fn show(&mut self, reply: Reply) {
        match reply {
            Reply::Done => {}
            Reply::Notice(text) => self.notice = Some(text),
            Reply::Prompt(prompt) => self.prompt = Some(prompt),
            Reply::Page(page) => self.page = Some(page),
        }
    }

    fn act(&mut self, action: Action) -> Outcome {
        match (action, &mut self.picker, &mut self.session) {
            (Action::Quit, ..) => self.quit = true,
            (Action::Help, _, session) => {
                return Ok(Reply::page("Keys", keys::help(session.as_ref().map(|session| session.focus))));
            }
            (Action::Open, None, _) => self.picker = Some(Picker::new(&self.folder)),
            (Action::Open, Some(_), _) => {
                return Ok(Reply::Prompt(Prompt::new(
                    Purpose::Open,
                    "Open a net",
                    "a path to a .pn, PNML or .spec file",
                )));
            }
            (Action::Back, Some(_), Some(_)) => self.picker = None,
            (Action::Move(motion), Some(picker), _) => picker.cursor.apply(motion, picker.entries.len()),
            (Action::Enter, Some(picker), _) => {
                let source = picker.entries[picker.cursor.row].source.clone();
                return self.open(&source).or_else(|error| {
                    Ok(Reply::page("Cannot open", error.lines().map(Into::into).collect()))
                });
            }
            (_, None, Some(session)) => return session.act(action, &mut self.workshop),
            _ => {}
        }
        Ok(Reply::Done)
    }

    fn open(&mut self, source: &str) -> Outcome {
        if source == "-" {
            return Err("standard input is the keyboard here; give a path".into());
        }
        let home = source
            .strip_prefix("~/")
            .zip(std::env::var("HOME").ok())
            .map(|(rest, home)| format!("{home}/{rest}"));
        let net = Net::load(home.as_deref().unwrap_or(source)).map_err(|error| error.to_string())?;
        (self.session, self.picker) = (Some(Session::new(net)), None);
        Ok(Reply::Done)
    }
}
