//! The explorer. State and actions live here, drawing in `draw`, and the keys in one table.

mod amounts;
mod app;
mod cursor;
mod draw;
mod keys;
mod net_pane;
mod picker;
mod prompt;
mod results;
mod session;
mod simulator;
mod terminal;
#[cfg(test)]
mod tests;
mod trace;
mod tree_pane;

use crate::budget::Budget;
use crate::check::Answer;
use crate::net::Net;
use app::App;
use draw::Look;
use std::error::Error;
use std::io::IsTerminal;
use std::sync::mpsc;
use std::time::Duration;
use terminal::Screen;

/// How often live counts are redrawn while a check runs.
const TICK: Duration = Duration::from_millis(200);
/// How long an action may hold up the screen.
const PATIENCE: Duration = Duration::from_secs(3);

enum Event {
    Input(crossterm::event::Event),
    /// A background check has ended.
    Answer(usize, Box<Answer>),
    Suspend,
    Quit,
}

/// Makes the budget for each new check.
pub type Budgets = Box<dyn Fn() -> Budget>;

fn brief_budget() -> Budget {
    Budget::default().with_timeout(PATIENCE)
}

/// Runs the explorer on a net, or on the picker, until the user quits.
pub fn explore(source: Option<&str>, ascii: bool, budgets: Budgets) -> Result<(), Box<dyn Error>> {
    let net = source.map(Net::load).transpose()?;
    if !std::io::stdout().is_terminal() {
        return Err("the explorer needs a terminal; in a script, use `petriscope check NET QUESTION`".into());
    }
    let (sender, events) = mpsc::channel();
    let mut screen = Screen::open(sender.clone())?;
    let (mut app, look, mut stale) =
        (App::new(net, ".".as_ref(), sender, budgets), Look::from_environment(ascii), true);
    while !app.quit && screen.is_connected() {
        if stale {
            screen.draw(|frame| draw::frame(frame, &mut app, look))?;
        }
        stale = app.is_busy();
        for event in events.recv_timeout(TICK).into_iter().chain(events.try_iter().take(256)) {
            stale = true;
            match event {
                Event::Suspend => screen.suspend()?,
                event => app.handle(event),
            }
        }
    }
    Ok(())
}
