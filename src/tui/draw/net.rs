//! Draws the Net pane.

use super::text::{self, pad};
use crate::tui::net_pane::{self, Item};
use crate::tui::session::Session;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

pub fn draw(frame: &mut Frame, area: Rect, session: &mut Session, focused: bool) -> String {
    let Session { net, net_pane, simulator, results, .. } = session;
    let (rows, trace) = (net_pane::rows(net), simulator.trace());
    let area = text::details(frame, area, &net.warnings, area.height / 4);
    let visible = net_pane.cursor.window(rows, area.height.into());
    let widest = visible
        .clone()
        .map(|row| Item::at(net, row).name(net).width())
        .max()
        .unwrap_or(0)
        .min(usize::from(area.width) * 3 / 5);
    let count = |place: usize| {
        let open = if trace.needs_start && net.places[place].open { "≥" } else { "" };
        let bound = results.bound(place).map(|bound| format!(" max {bound}"));
        let capacity = net.places[place].capacity.as_ref().map(|capacity| format!(" of {capacity}"));
        format!("{open}{}{}", trace.marking[place], bound.or(capacity).unwrap_or_default())
    };
    let count_width =
        visible.filter(|row| *row < net.places.len()).map(|place| count(place).width()).max().unwrap_or(0);
    text::list(frame, area, &mut net_pane.cursor, rows, focused, |row| {
        let item = Item::at(net, row);
        let name = Span::from(pad(item.name(net), widest) + " ");
        Line::from(match item {
            Item::Place(place) => {
                let (now, shown) = (&trace.marking[place], Span::from(pad(&count(place), count_width)));
                let shown = if *now == trace.previous[place] { shown } else { shown.yellow().bold() };
                vec![
                    if now.is_zero() { "( ) " } else { "(•) " }.into(),
                    name,
                    shown,
                    format!("  {}", net_pane::neighbours(net, place)).dim(),
                ]
            }
            Item::Transition(transition) => {
                let mark = if simulator.is_enabled(transition) { "[▸] ".green() } else { "[ ] ".into() };
                vec![mark, name, net.show_arcs(transition, "→", "ω").into()]
            }
        })
    })
}
