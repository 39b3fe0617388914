//! The one table of keys. Dispatch, the footer and the help all read it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Net,
    Tree,
    Simulator,
    Results,
}

pub const PANES: [Pane; 4] = [Pane::Net, Pane::Tree, Pane::Simulator, Pane::Results];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Up,
    Down,
    PageUp,
    PageDown,
    First,
    Last,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Move(Motion),
    Left,
    Right,
    Enter,
    Focus(Pane),
    NextPane,
    PreviousPane,
    Zoom,
    Find,
    FindNext,
    Simulate,
    Open,
    Help,
    Back,
    Quit,
    Profile,
    SwitchView,
    Limit,
    Parent,
    Ancestor,
    ExpandLevel,
    ToStart,
    ToEnd,
    GoToStep,
    ChooseStart,
    TypeRun,
    OtherRun,
    Cancel,
    AskAgain,
}

pub struct Binding {
    /// `None` for everywhere.
    pub pane: Option<Pane>,
    /// Key names with spaces between them. The footer shows the first.
    pub keys: &'static str,
    pub action: Action,
    /// Empty if the footer leaves it out.
    pub footer: &'static str,
    pub help: &'static str,
}

const fn bind(
    pane: Option<Pane>,
    keys: &'static str,
    action: Action,
    footer: &'static str,
    help: &'static str,
) -> Binding {
    Binding { pane, keys, action, footer, help }
}

const NET: Option<Pane> = Some(Pane::Net);
const TREE: Option<Pane> = Some(Pane::Tree);
const SIMULATOR: Option<Pane> = Some(Pane::Simulator);
const RESULTS: Option<Pane> = Some(Pane::Results);

#[rustfmt::skip]
pub const BINDINGS: &[Binding] = &[
    bind(NET, "enter", Action::Enter, "details", "show all about the place or transition"),
    bind(NET, "c", Action::Profile, "classes", "show the net's classes and what is decidable"),
    bind(NET, "s", Action::Simulate, "simulate", "select the transition in the simulator"),
    bind(NET, "/", Action::Find, "find", "find a place or transition by name"),
    bind(NET, "n", Action::FindNext, "", "find the next one"),
    bind(TREE, "enter space", Action::Enter, "fold", "expand or collapse the node"),
    bind(TREE, "right l", Action::Right, "", "expand, or go to the first child"),
    bind(TREE, "left h", Action::Left, "", "collapse, or go to the parent"),
    bind(TREE, "s", Action::Simulate, "simulate", "make a run to the node"),
    bind(TREE, "a", Action::Ancestor, "ancestor", "go to the ancestor behind an ω or a repeat"),
    bind(TREE, "v", Action::SwitchView, "view", "switch between the Karp–Miller and reachability trees"),
    bind(TREE, "p", Action::Parent, "", "go to the parent"),
    bind(TREE, "+", Action::ExpandLevel, "deeper", "expand one more level below the node"),
    bind(SIMULATOR, "enter", Action::Enter, "fire", "fire the transition"),
    bind(SIMULATOR, "u left h", Action::Left, "undo", "go back one step"),
    bind(SIMULATOR, "r right l ctrl-r", Action::Right, "redo", "go forward one step, and round a cycle"),
    bind(SIMULATOR, "L", Action::Limit, "limit", "show where repeating the run so far, or its cycle, leads"),
    bind(SIMULATOR, "0 <", Action::ToStart, "start", "go to the start of the run"),
    bind(SIMULATOR, "$ >", Action::ToEnd, "end", "go to the end of the prefix, or of this round of the cycle"),
    bind(SIMULATOR, "#", Action::GoToStep, "", "go to a step by its number"),
    bind(SIMULATOR, "t", Action::TypeRun, "type", "type a run, or the name of a saved result"),
    bind(SIMULATOR, "]", Action::OtherRun, "other run", "switch to the next run that is kept"),
    bind(SIMULATOR, "i", Action::ChooseStart, "", "start a new run"),
    bind(SIMULATOR, "/", Action::Find, "", "find a transition by name"),
    bind(SIMULATOR, "n", Action::FindNext, "", "find the next one"),
    bind(RESULTS, "enter", Action::Enter, "ask/show", "ask the question, or show its whole answer"),
    bind(RESULTS, "s", Action::Simulate, "simulate", "load the answer's run into the simulator"),
    bind(RESULTS, "x", Action::Cancel, "cancel", "cancel the check"),
    bind(RESULTS, "m", Action::AskAgain, "more time", "ask again with four times the time"),
    bind(None, "tab", Action::NextPane, "pane", "focus the next pane"),
    bind(None, "shift-tab", Action::PreviousPane, "", "focus the previous pane"),
    bind(None, "1", Action::Focus(Pane::Net), "", "focus the net"),
    bind(None, "2", Action::Focus(Pane::Tree), "", "focus the tree"),
    bind(None, "3", Action::Focus(Pane::Simulator), "", "focus the simulator"),
    bind(None, "4", Action::Focus(Pane::Results), "", "focus the results"),
    bind(None, "up k", Action::Move(Motion::Up), "", "move up"),
    bind(None, "down j", Action::Move(Motion::Down), "", "move down"),
    bind(None, "pageup", Action::Move(Motion::PageUp), "", "move up a page"),
    bind(None, "pagedown", Action::Move(Motion::PageDown), "", "move down a page"),
    bind(None, "g home", Action::Move(Motion::First), "", "move to the first row"),
    bind(None, "G end", Action::Move(Motion::Last), "", "move to the last row"),
    bind(None, "z", Action::Zoom, "zoom", "zoom the pane, or show all four again"),
    bind(None, "o", Action::Open, "open", "open another net"),
    bind(None, "esc ctrl-c", Action::Back, "", "back out"),
    bind(None, "?", Action::Help, "help", "show this help"),
    bind(None, "q", Action::Quit, "quit", "quit"),
];

/// A key as the table spells it.
pub fn name(key: &KeyEvent) -> String {
    let plain = match key.code {
        KeyCode::Char(' ') => "space".into(),
        KeyCode::Char(c) => c.to_string(),
        KeyCode::BackTab => "shift-tab".into(),
        code => format!("{code:?}").to_lowercase(),
    };
    if key.modifiers.contains(KeyModifiers::CONTROL) { format!("ctrl-{plain}") } else { plain }
}

/// The bindings that apply in `pane`, its own first.
pub fn active(pane: Option<Pane>) -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().filter(move |binding| binding.pane.is_none() || binding.pane == pane)
}

pub fn action(pane: Option<Pane>, key: &KeyEvent) -> Option<Action> {
    let pressed = name(key);
    active(pane)
        .find(|binding| binding.keys.split(' ').any(|key| key == pressed))
        .map(|binding| binding.action)
}

/// Every binding, those of `first` on top.
pub fn help(first: Option<Pane>) -> Vec<String> {
    let mut groups: Vec<_> = [None].into_iter().chain(PANES.map(Some)).collect();
    groups.sort_by_key(|pane| *pane != first);
    let mut lines = Vec::new();
    for pane in groups {
        lines.push(pane.map_or("Everywhere".into(), |pane| format!("{pane:?}")));
        lines.extend(
            BINDINGS.iter().filter(|b| b.pane == pane).map(|b| format!("  {:<17} {}", b.keys, b.help)),
        );
        lines.push(String::new());
    }
    lines.pop();
    lines
}
