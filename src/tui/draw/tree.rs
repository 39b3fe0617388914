//! Draws the Tree pane. The widget walks all that it is given, so it gets one screenful, indented from its shallowest row.

use super::text;
use crate::net::names::counted;
use crate::space::lineage::NodeId;
use crate::tui::tree_pane::TreePane;
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::style::Stylize;
use ratatui::text::Line;
use tui_tree_widget::{Tree as TreeWidget, TreeItem, TreeState};

pub fn draw(frame: &mut Frame, area: Rect, pane: &mut TreePane, focused: bool) -> String {
    let area = if focused || area.height > 12 {
        text::details(frame, area, &details(pane), (area.height + 1) / 3)
    } else {
        area
    };
    let rows = pane.window(area.height.into());
    let (tree, room) = (&pane.tree, usize::from(area.width) / 4);
    let shallowest = rows
        .iter()
        .map(|node| tree.depth(*node))
        .min()
        .unwrap_or(0)
        .max(tree.depth(pane.cursor).saturating_sub(room));
    let item = |node: &NodeId| {
        let line = row(pane, *node, tree.depth(*node).saturating_sub(shallowest).min(room + 2));
        let line = if focused && *node == pane.cursor { line.to_string().into() } else { line };
        TreeItem::new_leaf(*node, text::clipped(line, area.width.saturating_sub(1).into()))
    };
    let (items, mut state) = (rows.iter().map(item).collect::<Vec<_>>(), TreeState::default());
    state.select(vec![pane.cursor]);
    let widget =
        TreeWidget::new(&items).expect("rows are distinct").node_no_children_symbol("").highlight_symbol("›");
    frame.render_stateful_widget(widget.highlight_style(text::selection(focused)), area, &mut state);
    format!(
        "{} · {}{}",
        tree.title(),
        counted(tree.len(), "node"),
        if tree.is_complete() { "" } else { " so far" }
    )
}

fn row(pane: &TreePane, node: NodeId, indent: usize) -> Line<'static> {
    let (tree, leaf) = (&pane.tree, pane.tree.show_leaf(node));
    let fold = if pane.is_open(node) {
        "▾"
    } else if leaf.is_some() {
        " "
    } else {
        "▸"
    };
    let mut line = Line::from(format!("{}{fold} ", "  ".repeat(indent)));
    match tree.origin(node) {
        Some((parent, _)) => {
            let changes = tree.net.show_changes(&tree.label(parent), &tree.label(node));
            line.extend([
                tree.show_via(node).bold(),
                if changes.is_empty() { changes } else { format!("  {changes}") }.into(),
            ]);
        }
        None => line.push_span(tree.net.show_counts(&tree.label(node))),
    }
    line.extend(
        tree.new_omegas(node)
            .first()
            .map(|(_, cause)| format!("  ω {}", tree.show_cause(node, cause)).magenta()),
    );
    line.extend(leaf.map(|leaf| format!("  {leaf}").dim()));
    line
}

/// The whole label, and why each of its ω places is ω, even if that happened higher up.
fn details(pane: &TreePane) -> Vec<String> {
    let (tree, label) = (&pane.tree, pane.tree.label(pane.cursor));
    let nodes = &tree.lineage.nodes;
    let brings_omegas = |node: &NodeId| {
        let before = tree.origin(*node).map_or(0, |(parent, _)| nodes[parent].size.omegas);
        nodes[*node].size.omegas != before || !nodes[*node].pumps.is_empty()
    };
    let with_omegas = tree.lineage.branch(pane.cursor).take_while(|node| nodes[*node].size.omegas > 0);
    let reasons = with_omegas
        .filter(brings_omegas)
        .take(label.omegas().count())
        .flat_map(|node| tree.show_omegas(node));
    let reasons = Some(reasons.collect::<Vec<_>>().join("; ")).filter(|reasons| !reasons.is_empty());
    [format!("depth {}: {}", tree.depth(pane.cursor), tree.net.show_counts(&label))]
        .into_iter()
        .chain(reasons)
        .collect()
}
