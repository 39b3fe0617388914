//! Takes over the terminal and always gives it back: on quit, error, panic, a signal and Ctrl-Z.

use super::Event;
use crossterm::event::{self, DisableBracketedPaste, EnableBracketedPaste, KeyCode, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP};
use std::io::{self, BufWriter, Stdout};
use std::mem::ManuallyDrop;
use std::sync::mpsc::Sender;

/// Ratatui's own drop prints an error if the terminal is gone, which panics; so it never runs.
pub struct Screen(ManuallyDrop<Terminal<CrosstermBackend<BufWriter<Stdout>>>>);

fn restore() {
    let _ = execute!(io::stdout(), DisableBracketedPaste, LeaveAlternateScreen, cursor::Show);
    let _ = terminal::disable_raw_mode();
}

impl Screen {
    /// Keys and signals arrive through `events` from then on.
    pub fn open(events: Sender<Event>) -> io::Result<Screen> {
        let (report_panic, drawing_thread) = (std::panic::take_hook(), std::thread::current().id());
        // A check that panics is reported in the Results pane, and the explorer goes on.
        std::panic::set_hook(Box::new(move |panic| {
            if std::thread::current().id() == drawing_thread {
                restore();
                report_panic(panic);
            }
        }));
        let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT, SIGTSTP])?;
        let screen = Screen::enter().inspect_err(|_| restore())?;
        let from_signals = events.clone();
        std::thread::spawn(move || {
            signals.forever().try_for_each(|signal| {
                from_signals.send(if signal == SIGTSTP { Event::Suspend } else { Event::Quit })
            })
        });
        // Crossterm's read spins once the terminal is lost, so it must not hold up the drawing thread.
        std::thread::spawn(move || {
            while let Ok(input) = event::read() {
                let suspends = input.as_key_press_event().is_some_and(|key| {
                    key.code == KeyCode::Char('z') && key.modifiers == KeyModifiers::CONTROL
                });
                events.send(if suspends { Event::Suspend } else { Event::Input(input) })?;
            }
            events.send(Event::Quit)
        });
        Ok(screen)
    }

    fn enter() -> io::Result<Screen> {
        terminal::enable_raw_mode()?;
        execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All), EnableBracketedPaste)?;
        Ok(Screen(ManuallyDrop::new(Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(
            1 << 16,
            io::stdout(),
        )))?)))
    }

    pub fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.0.draw(draw).map(drop)
    }

    /// Returns when the shell brings the process back.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        signal_hook::low_level::raise(SIGSTOP)?;
        std::mem::forget(std::mem::replace(self, Screen::enter()?));
        Ok(())
    }

    pub fn is_connected(&self) -> bool {
        let mut output = libc::pollfd { fd: libc::STDOUT_FILENO, events: 0, revents: 0 };
        // SAFETY: the pointer is to one live pollfd.
        unsafe { libc::poll(&mut output, 1, 0) };
        output.revents & (libc::POLLHUP | libc::POLLERR) == 0
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            restore();
        }
    }
}
