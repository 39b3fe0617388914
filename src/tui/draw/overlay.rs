//! Draws what covers the panes: the picker, pages of text, and prompts.

use super::border;
use super::text::{self, pad};
use crate::net::names::printable;
use crate::tui::amounts::Use;
use crate::tui::app::Page;
use crate::tui::picker::Picker;
use crate::tui::prompt::{Prompt, Purpose};
use crate::tui::session::Session;
use ratatui::Frame;
use ratatui::layout::{Constraint, Margin, Rect};
use ratatui::style::Stylize;
use ratatui::text::{Line, Text};
use ratatui::widgets::{Clear, Paragraph};

pub fn picker(frame: &mut Frame, area: Rect, picker: &mut Picker) {
    let Picker { entries, cursor } = picker;
    let inner = text::details(frame, area.inner(Margin::new(1, 1)), &[entries[cursor.row].about.clone()], 3);
    let place = text::list(frame, inner, cursor, entries.len(), true, |row| {
        Line::from(vec![pad(&printable(&entries[row].name), 34).into(), entries[row].about.clone().dim()])
    });
    frame.render_widget(border(format!("Open a net {place}").trim(), area, true), area);
}

/// Clears a box in the middle of `area` for so many lines, and returns the space inside it.
fn window(frame: &mut Frame, area: Rect, title: &str, width: u16, lines: usize) -> Rect {
    let area = area.centered(Constraint::Length(width), Constraint::Length(lines.min(10_000) as u16 + 2));
    frame.render_widget(Clear, area);
    frame.render_widget(border(title, area, true), area);
    area.inner(Margin::new(2, 1))
}

pub fn page(frame: &mut Frame, area: Rect, page: &mut Page) {
    let width = area.width.min(110);
    let lines = text::wrap(&page.lines, width.saturating_sub(4).into());
    let height = usize::from(area.height.saturating_sub(2));
    page.positions = lines.len().saturating_sub(height) + 1;
    page.scroll.window(page.positions, height);
    let more = if page.scroll.row + 1 < page.positions { " · more below" } else { "" };
    let inner = window(frame, area, &format!("{}{more}", page.title), width, lines.len());
    frame.render_widget(lines.into_iter().skip(page.scroll.row).take(height).collect::<Text>(), inner);
}

pub fn prompt(frame: &mut Frame, area: Rect, prompt: &Prompt, session: Option<&Session>) {
    let width = area.width.min(72);
    let wrap = |message: &str| {
        text::wrap(&message.lines().map(Into::into).collect::<Vec<_>>(), width.saturating_sub(4).into())
    };
    let mut lines: Vec<Line> = vec![Line::default()];
    lines.extend(wrap(&prompt.hint).into_iter().map(|line| line.dim().into()));
    match (&prompt.error, session.and_then(|session| preview(prompt, session))) {
        (Some(error), _) => {
            lines.extend(wrap(&format!("! {error}")).into_iter().map(|line| line.red().bold().into()))
        }
        (None, Some(preview)) => lines.push(text::fit(&preview, width.saturating_sub(4).into()).into()),
        (None, None) => {}
    }
    let inner = window(frame, area, &prompt.title, width, lines.len());
    frame.render_widget(Text::from(lines), inner);
    if !inner.is_empty() {
        let scroll = prompt.input.visual_scroll(usize::from(inner.width) - 1);
        let typed =
            Line::from(ratatui::text::Span::styled(prompt.text(), text::selection(prompt.is_default)));
        frame.render_widget(
            Paragraph::new(typed).scroll((0, scroll.min(60_000) as u16)),
            Rect { height: 1, ..inner },
        );
        frame.set_cursor_position((
            inner.x + prompt.input.visual_cursor().saturating_sub(scroll) as u16,
            inner.y,
        ));
    }
}

fn preview(prompt: &Prompt, session: &Session) -> Option<String> {
    let Purpose::Amounts(amounts) = &prompt.purpose else { return None };
    let (net, simulator) = (&session.net, &session.simulator);
    let result = amounts.answered(prompt.text(), false).and_then(|amounts| simulator.preview(net, &amounts));
    Some(match (amounts.purpose, result) {
        (Use::RunTo(_), _) => return None,
        (_, Err(why)) => why,
        (_, Ok(next)) => match net.show_changes(&simulator.trace().marking.to_label(), &next.to_label()) {
            changes if changes.is_empty() => "→ no change".into(),
            changes => format!("→ {changes}"),
        },
    })
}
