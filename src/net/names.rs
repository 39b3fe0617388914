//! Looking nodes up by id or name, and showing either so that it stays text.

use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// The ids and names of one kind of node.
#[derive(Clone, Debug)]
pub struct Names {
    kind: &'static str,
    /// The name where it is unique, the id where not, written as a user would type it.
    shown: Vec<String>,
    by_text: FxHashMap<String, usize>,
}

impl Names {
    pub fn new<'a>(
        kind: &'static str,
        nodes: impl Iterator<Item = (&'a String, &'a Option<String>)> + Clone,
    ) -> Names {
        let mut by_text: FxHashMap<_, _> =
            nodes.clone().enumerate().map(|(at, (id, _))| (id.clone(), at)).collect();
        let mut uses = FxHashMap::<&String, usize>::default();
        nodes
            .clone()
            .filter_map(|(_, name)| name.as_ref())
            .for_each(|name| *uses.entry(name).or_default() += 1);
        let mut show = |(at, (id, name)): (usize, (&String, &Option<String>))| match name {
            Some(name) if uses[name] == 1 && !by_text.contains_key(name) => {
                by_text.insert(name.clone(), at);
                quoted(name).into_owned()
            }
            _ => quoted(id).into_owned(),
        };
        let shown = nodes.enumerate().map(&mut show).collect();
        Names { kind, shown, by_text }
    }

    pub fn shown(&self, node: usize) -> &str {
        &self.shown[node]
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.shown.iter().map(String::as_str)
    }

    pub fn list(&self, nodes: impl IntoIterator<Item = usize>) -> String {
        nodes.into_iter().map(|node| self.shown(node)).collect::<Vec<_>>().join(", ")
    }

    /// Like [`Names::list`], but short enough for a sentence.
    pub fn brief_list(&self, nodes: &[usize]) -> String {
        const MOST: usize = 8;
        match nodes.len() {
            ..=MOST => self.list(nodes.iter().copied()),
            count => {
                format!("{} and {} more", self.list(nodes[..MOST - 2].iter().copied()), count - (MOST - 2))
            }
        }
    }

    pub fn get(&self, text: &str) -> Option<usize> {
        self.by_text.get(text).copied()
    }

    /// `wanted`, with underscores added until no node has that id or name.
    pub fn fresh(&self, wanted: &str) -> String {
        let mut id = wanted.to_string();
        while self.by_text.contains_key(&id) {
            id.push('_');
        }
        id
    }

    /// The node, or a message that suggests the nearest name.
    pub fn find(&self, text: &str) -> Result<usize, String> {
        self.get(text).ok_or_else(|| unknown(self.kind, text, self.by_text.keys().map(String::as_str)))
    }
}

/// Says that there is no such `kind`, and which known name is nearest.
pub fn unknown<'a>(kind: &str, text: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let wanted = text.to_lowercase();
    let reach = (text.chars().count() / 3).max(2);
    let comparable =
        known.into_iter().filter(|name| text.len() < 200 && name.len().abs_diff(text.len()) <= 2 * reach);
    let nearest = comparable.map(|name| (strsim::osa_distance(&wanted, &name.to_lowercase()), name)).min();
    let text: String = text.chars().take(80).collect();
    match nearest.filter(|(distance, _)| *distance <= reach) {
        Some((_, name)) => format!("unknown {kind} `{}`; did you mean `{}`?", printable(&text), quoted(name)),
        None => format!("unknown {kind} `{}`", printable(&text)),
    }
}

pub fn starts_identifier(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_identifier(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '\'')
}

/// A name as it must be typed: bare if it is an identifier and no keyword, else in quotes.
pub fn quoted(name: &str) -> Cow<'_, str> {
    const KEYWORDS: [&str; 10] =
        ["omega", "ω", "Ω", "and", "or", "not", "true", "false", "deadlock", "enabled"];
    let bare = name.starts_with(starts_identifier)
        && name.chars().all(|c| continues_identifier(c) && !is_unprintable(c))
        && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(name));
    if bare {
        return name.into();
    }
    format!("\"{}\"", printable(&name.replace('\\', "\\\\").replace('"', "\\\""))).into()
}

/// Escapes what would move the cursor, start a terminal command or reorder the line.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let escape = |c: char| if is_unprintable(c) { c.escape_unicode().to_string() } else { c.to_string() };
    text.chars().map(escape).collect::<String>().into()
}

pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// `1 place`, `2 places`.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}
