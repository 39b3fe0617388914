//! A selected row in a list that scrolls.

use super::keys::Motion;
use std::ops::Range;

#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub row: usize,
    top: usize,
    height: usize,
}

impl Cursor {
    pub fn apply(&mut self, motion: Motion, rows: usize) {
        let row = match motion {
            Motion::Up => self.row.saturating_sub(1),
            Motion::Down => self.row + 1,
            Motion::PageUp => self.row.saturating_sub(self.height.max(1)),
            Motion::PageDown => self.row + self.height.max(1),
            Motion::First => 0,
            Motion::Last => rows,
        };
        self.row = row.min(rows.saturating_sub(1));
    }

    /// The rows to draw, scrolled as little as keeps the selection in view.
    pub fn window(&mut self, rows: usize, height: usize) -> Range<usize> {
        (self.row, self.height) = (self.row.min(rows.saturating_sub(1)), height);
        self.top = self
            .top
            .max((self.row + 1).saturating_sub(height))
            .min(self.row)
            .min(rows.saturating_sub(height));
        self.top..rows.min(self.top + height)
    }

    /// Moves to the next row whose name holds `text` in any case, wrapping round.
    pub fn find<'a>(
        &mut self,
        rows: usize,
        text: &str,
        name: impl Fn(usize) -> &'a str,
    ) -> Result<(), String> {
        let wanted = text.to_lowercase();
        let found = (1..=rows)
            .map(|ahead| (self.row + ahead) % rows)
            .find(|row| name(*row).to_lowercase().contains(&wanted));
        found.map(|row| self.row = row).ok_or_else(|| format!("no name holds `{text}`"))
    }
}
