//! A pull reader for XML that knows positions, expands no entity and fetches nothing.

use super::error::{Fault, Parsed, fault};
use super::typed::MOST_NESTING;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

pub struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    depth: usize,
    /// The last element was `<empty/>`, so its end comes without reading.
    closes_itself: bool,
}

pub struct Element<'a> {
    start: BytesStart<'a>,
    pub at: usize,
}

impl Element<'_> {
    /// The tag without its namespace prefix.
    pub fn tag(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub fn each_attribute(&self, mut visit: impl FnMut(&str, &str) -> Parsed<()>) -> Parsed<()> {
        let broken = |error: &dyn std::fmt::Display| Fault {
            at: self.at,
            cause: format!("malformed attribute: {error}"),
        };
        // The crate's own check for repeats takes quadratic time, so readers look for those that matter.
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| broken(&error))?;
            let value =
                attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| broken(&error))?;
            visit(attribute.key.into_inner(), &value)?;
        }
        Ok(())
    }

    pub fn attribute(&self, name: &str) -> Parsed<Option<String>> {
        let mut found = None;
        self.each_attribute(|key, value| {
            if key == name && found.replace(value.to_string()).is_some() {
                fault(self.at, format!("the attribute `{name}` is given twice"))
            } else {
                Ok(())
            }
        })?;
        Ok(found)
    }

    pub fn required(&self, name: &str) -> Parsed<String> {
        match self.attribute(name)? {
            Some(value) => Ok(value.trim().to_string()),
            None => fault(self.at, format!("<{}> lacks the attribute `{name}`", self.tag())),
        }
    }
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Xml<'a> {
        Xml { reader: Reader::from_str(text), depth: 0, closes_itself: false }
    }

    /// Enters the next child of the current element, or leaves the element and returns `None`.
    pub fn child(&mut self) -> Parsed<Option<Element<'a>>> {
        self.child_with_text(None)
    }

    /// Like [`Xml::child`], adding the text passed on the way to `text`.
    pub fn child_with_text(&mut self, mut text: Option<&mut String>) -> Parsed<Option<Element<'a>>> {
        if std::mem::take(&mut self.closes_itself) {
            self.depth -= 1;
            return Ok(None);
        }
        loop {
            let at = self.reader.buffer_position() as usize;
            let event = self.reader.read_event();
            let event = event.or_else(|error| {
                fault(self.reader.error_position() as usize, format!("malformed XML: {error}"))
            })?;
            self.closes_itself = matches!(event, Event::Empty(_));
            match (event, &mut text) {
                (Event::Start(_) | Event::Empty(_), _) if self.depth == MOST_NESTING => {
                    return fault(at, "elements nest deeper than the limit of 10,000");
                }
                (Event::Start(start) | Event::Empty(start), _) => {
                    self.depth += 1;
                    return Ok(Some(Element { start, at }));
                }
                (Event::End(_), _) => {
                    self.depth -= 1;
                    return Ok(None);
                }
                (Event::Eof, _) if self.depth == 0 => return Ok(None),
                (Event::Eof, _) => return fault(at, "the file ends inside an element; it may be cut off"),
                (Event::Text(part), Some(text)) => text.push_str(&part),
                (Event::CData(part), Some(text)) => text.push_str(&part),
                (Event::GeneralRef(entity), text) => {
                    let character = entity.resolve_char_ref().ok().flatten().map(String::from);
                    let Some(meant) = character.as_deref().or(quick_xml::escape::resolve_xml_entity(&entity))
                    else {
                        return fault(
                            at,
                            format!("the entity `&{};` is not expanded; write its text out", &*entity),
                        );
                    };
                    text.iter_mut().for_each(|text| text.push_str(meant));
                }
                _ => {}
            }
        }
    }

    /// Leaves the current element, ignoring the rest of it.
    pub fn skip(&mut self) -> Parsed<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.child()?;
        }
        Ok(())
    }

    /// Leaves the current element and returns its own text, trimmed.
    pub fn text(&mut self) -> Parsed<String> {
        let mut text = String::new();
        while self.child_with_text(Some(&mut text))?.is_some() {
            self.skip()?;
        }
        Ok(text.trim().to_string())
    }
}
