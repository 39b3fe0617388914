//! The labels of a place, transition or arc, however an editor wraps their values.

use crate::format::error::{Parsed, fault, refuse_colours};
use crate::format::xml::{Element, Xml};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    Id,
    Source,
    Target,
    Transition,
    Name,
    Marking,
    Capacity,
    Inscription,
    Weight,
    Type,
    ArcType,
    Timed,
    Urgent,
    Delay,
    Rate,
    Priority,
    Guard,
    Invariant,
    Split,
    Stochastic,
    /// Our own mark on an input arc that stands for a read.
    Loop,
}

const LABELS: usize = Label::Loop as usize + 1;

fn label(name: &str, is_attribute: bool) -> Option<Label> {
    Some(match name {
        "id" if is_attribute => Label::Id,
        "source" if is_attribute => Label::Source,
        "target" if is_attribute => Label::Target,
        "transition" if is_attribute => Label::Transition,
        "name" => Label::Name,
        "initialMarking" | "initialmarking" | "marking" => Label::Marking,
        "capacity" => Label::Capacity,
        "inscription" => Label::Inscription,
        "weight" => Label::Weight,
        "type" => Label::Type,
        "arctype" | "arcType" => Label::ArcType,
        // TAPAAL gives every transition this attribute.
        "timed" if !is_attribute => Label::Timed,
        "urgent" => Label::Urgent,
        "delay" => Label::Delay,
        "rate" => Label::Rate,
        "priority" => Label::Priority,
        "guard" | "condition" => Label::Guard,
        "invariant" => Label::Invariant,
        "joinType" | "splitType" => Label::Split,
        _ => return None,
    })
}

/// The labels of the element read last. It is used again for each element, so that reading allocates little.
#[derive(Default)]
pub struct Labels {
    texts: String,
    /// Each label's position in the file, and its text.
    found: [Option<(usize, Range<usize>)>; LABELS],
}

impl Labels {
    /// Reads to the end of `element`. A label may be a child or an attribute.
    pub fn read(&mut self, element: &Element, xml: &mut Xml) -> Parsed<&Labels> {
        self.texts.clear();
        self.found = Default::default();
        while let Some(child) = xml.child()? {
            match (label(child.tag(), false), child.tag()) {
                (Some(label), tag) if self.has(label) && ![Label::Name, Label::Split].contains(&label) => {
                    return fault(child.at, format!("<{tag}> is given twice"));
                }
                (Some(label), _) => self.set(label, child.at, &value(&child, xml)?),
                (None, tag @ ("hlinitialMarking" | "hlinscription")) => {
                    return refuse_colours(child.at, &format!("it uses <{tag}>"));
                }
                (None, "toolspecific") => {
                    match child.attribute("tool")?.as_deref() {
                        Some("StochasticPetriNet") => self.set(Label::Stochastic, child.at, ""),
                        Some("petriscope") => self.set(Label::Loop, child.at, ""),
                        _ => {}
                    }
                    xml.skip()?;
                }
                (None, _) => xml.skip()?,
            }
        }
        element.each_attribute(|key, value| {
            match label(key, true).map(|label| (label, self.find(label))) {
                Some((_, Some((at, _)))) if at == element.at => {
                    return fault(at, format!("the attribute `{key}` is given twice"));
                }
                Some((label, None)) => self.set(label, element.at, value.trim()),
                _ => {}
            }
            Ok(())
        })?;
        Ok(self)
    }

    fn set(&mut self, label: Label, at: usize, text: &str) {
        self.found[label as usize] = Some((at, self.texts.len()..self.texts.len() + text.len()));
        self.texts += text;
    }

    pub fn has(&self, label: Label) -> bool {
        self.found[label as usize].is_some()
    }

    /// Its position and text, unless it is missing or empty.
    pub fn find(&self, label: Label) -> Option<(usize, &str)> {
        self.found[label as usize]
            .clone()
            .filter(|(_, range)| !range.is_empty())
            .map(|(at, range)| (at, &self.texts[range]))
    }

    pub fn text(&self, label: Label) -> Option<&str> {
        self.find(label).map(|(_, text)| text)
    }

    pub fn required(&self, label: Label, name: &str, element: &Element) -> Parsed<&str> {
        self.text(label).map_or_else(
            || fault(element.at, format!("<{}> lacks the attribute `{name}`", element.tag())),
            Ok,
        )
    }
}

/// Reads to the end of a label, whose value is in a `text` or `value` child, a `value` attribute, or bare.
pub fn value(label: &Element, xml: &mut Xml) -> Parsed<String> {
    let (mut bare, mut wrapped) = (String::new(), None);
    while let Some(child) = xml.child_with_text(wrapped.is_none().then_some(&mut bare))? {
        match child.tag() {
            "text" | "value" => wrapped = Some(xml.text()?),
            "token" => return refuse_colours(child.at, "it lists <token> elements"),
            _ => xml.skip()?,
        }
    }
    match wrapped {
        Some(text) => Ok(text),
        None => Ok(label.attribute("value")?.unwrap_or(bare).trim().into()),
    }
}
