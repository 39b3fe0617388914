//! The labels of a place, transition or arc, however an editor wraps their values.

use super::refuse_colours;
use crate::format::error::{Parsed, fault};
use crate::format::lexer::number;
use crate::format::xml::{Element, Xml};
use crate::net::Int;

const KNOWN: [&str; 14] = [
    "name",
    "initialMarking",
    "capacity",
    "inscription",
    "weight",
    "type",
    "arctype",
    "timed",
    "urgent",
    "delay",
    "rate",
    "priority",
    "guard",
    "invariant",
];

/// Each label's name, position and text.
pub struct Labels(Vec<(&'static str, usize, String)>);

impl Labels {
    /// Reads to the end of `element`. A label may be a child or an attribute.
    pub fn read(element: &Element, xml: &mut Xml) -> Parsed<Labels> {
        let mut labels = Labels(Vec::new());
        while let Some(child) = xml.child()? {
            match KNOWN.iter().find(|known| known.eq_ignore_ascii_case(child.tag())) {
                Some(known) if labels.has(known) && *known != "name" => {
                    return fault(child.at, format!("<{}> is given twice", child.tag()));
                }
                Some(known) => labels.0.push((known, child.at, value(&child, xml)?)),
                None if matches!(child.tag(), "hlinitialMarking" | "hlinscription") => {
                    return refuse_colours(child.at, &format!("it uses <{}>", child.tag()));
                }
                None => xml.skip()?,
            }
        }
        element.each_attribute(|key, value| {
            labels.0.extend(
                KNOWN
                    .iter()
                    .find(|known| **known == key)
                    .map(|known| (*known, element.at, value.trim().into())),
            );
        })?;
        Ok(labels)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|(known, ..)| *known == name)
    }

    fn find(&self, name: &str) -> Option<(usize, &str)> {
        self.0
            .iter()
            .find(|(known, _, text)| *known == name && !text.is_empty())
            .map(|(_, at, text)| (*at, text.as_str()))
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        self.find(name).map(|(_, text)| text)
    }

    pub fn count(&self, name: &str) -> Parsed<Option<Int>> {
        self.find(name).map_or(Ok(None), |(at, text)| count(text, at))
    }
}

/// Reads to the end of a label, whose value is in a `text` or `value` child, a `value` attribute, or bare.
pub fn value(label: &Element, xml: &mut Xml) -> Parsed<String> {
    let (mut bare, mut wrapped) =
        (String::new(), label.attribute("value")?.map(|value| value.trim().to_string()));
    while let Some(child) = xml.child_with_text(Some(&mut bare))? {
        match child.tag() {
            "text" | "value" => wrapped = Some(xml.text()?),
            "token" => return refuse_colours(child.at, "it lists <token> elements"),
            _ => xml.skip()?,
        }
    }
    Ok(wrapped.unwrap_or_else(|| bare.trim().to_string()))
}

/// A number, or PIPE's `colour,number` with one colour.
pub fn count(text: &str, at: usize) -> Parsed<Option<Int>> {
    let is_colour = |name: &str| !name.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [""] => Ok(None),
        [colour, digits] if colour.eq_ignore_ascii_case("default") => number(digits, at).map(Some),
        [colour, _, ..] if is_colour(colour) => refuse_colours(at, "its tokens have colours"),
        _ => number(text.strip_prefix('+').unwrap_or(text), at).map(Some),
    }
}
