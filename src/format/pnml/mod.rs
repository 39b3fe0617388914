//! Reads PNML place/transition nets: first the elements as they stand, then the net they describe.

mod assemble;
mod labels;

use super::error::{Parsed, fault};
use super::xml::{Element, Xml};
use crate::net::{Int, Net, Place, Transition};
use labels::Labels;
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ArcKind {
    Plain,
    Inhibitor,
    Read,
    Reset,
}

struct Arc {
    at: usize,
    source: String,
    target: String,
    kind: ArcKind,
    weight: Int,
}

/// What an id stands for.
enum Node {
    Place(usize),
    Transition(usize),
    Reference { to: String, is_place: bool },
}

#[derive(Default)]
struct Document {
    name: Option<String>,
    places: Vec<Place>,
    transitions: Vec<Transition>,
    nodes: Vec<(usize, String, Node)>,
    arcs: Vec<Arc>,
    /// Each final marking, as positions, place ids and counts.
    final_markings: Vec<Vec<(usize, String, Int)>>,
    ignored: BTreeSet<&'static str>,
}

pub fn read(text: &str, default_name: &str) -> Parsed<Net> {
    let mut xml = Xml::new(text);
    let root = xml.child()?;
    match &root {
        Some(root) if root.tag() == "pnml" => {}
        Some(root) if root.tag() == "workspaceElements" => {
            return refuse_colours(root.at, "a CPN Tools file");
        }
        Some(root) => {
            return fault(
                root.at,
                format!("this XML file is not PNML: its root is <{}>, not <pnml>", root.tag()),
            );
        }
        None => return fault(0, "there is no net here: the XML has no element"),
    }
    let (mut first, mut nets, mut depth) = (None, 0, 1);
    while depth > 0 {
        match xml.child()? {
            None => depth -= 1,
            Some(element) => match element.tag() {
                "module" => depth += 1,
                "shared-place" | "shared-transition" => {
                    return fault(
                        element.at,
                        "TAPAAL nets with shared nodes are not supported; export the composed net as PNML",
                    );
                }
                "net" if first.is_none() => (first, nets) = (Some(Document::read(&element, &mut xml)?), 1),
                tag => {
                    nets += usize::from(tag == "net");
                    xml.skip()?;
                }
            },
        }
    }
    if let Some(extra) = xml.child()? {
        return fault(extra.at, "malformed XML: a second root element");
    }
    let Some(document) = first.filter(|document| !document.nodes.is_empty()) else {
        return fault(
            root.map_or(0, |root| root.at),
            "there is no net here: no place and no transition is declared",
        );
    };
    let mut net = document.assemble(default_name)?;
    if nets > 1 {
        net.warnings.push(format!("the file holds {nets} nets; only the first is read"));
    }
    Ok(net)
}

fn refuse_colours<T>(at: usize, what: &str) -> Parsed<T> {
    fault(
        at,
        format!(
            "coloured and high-level nets are not supported ({what}); unfold the net to a place/transition net first"
        ),
    )
}

impl Document {
    fn read(net: &Element, xml: &mut Xml) -> Parsed<Document> {
        let kind = net.attribute("type")?.unwrap_or_default().to_lowercase();
        if kind.contains("yawl") {
            return fault(
                net.at,
                "YAWL nets are not supported: their joins and splits are not Petri net transitions",
            );
        }
        if ["symmetricnet", "highlevelnet", "hlpn"].iter().any(|high| kind.contains(high)) {
            return refuse_colours(net.at, &format!("type {kind}"));
        }
        let mut document = Document { name: net.attribute("id")?, ..Document::default() };
        let mut depth = 1;
        while depth > 0 {
            let Some(element) = xml.child()? else {
                depth -= 1;
                continue;
            };
            match element.tag() {
                "page" => depth += 1,
                "net" => {
                    return fault(element.at, "WoPeD sub-processes are not supported; flatten the net first");
                }
                "name" if depth == 1 => {
                    document.name =
                        Some(labels::value(&element, xml)?).filter(|name| !name.is_empty()).or(document.name)
                }
                "place" => document.add_place(&element, Labels::read(&element, xml)?)?,
                "transition" => document.add_transition(&element, Labels::read(&element, xml)?)?,
                "arc" | "inputArc" | "outputArc" | "inhibitorArc" | "transportArc" => {
                    document.add_arc(&element, Labels::read(&element, xml)?)?;
                }
                tag @ ("referencePlace" | "referenceTransition") => {
                    let node =
                        Node::Reference { to: element.required("ref")?, is_place: tag == "referencePlace" };
                    document.nodes.push((element.at, element.required("id")?, node));
                    xml.skip()?;
                }
                "finalmarkings" => document.read_final_markings(xml)?,
                _ => xml.skip()?,
            }
        }
        Ok(document)
    }

    fn add_place(&mut self, element: &Element, labels: Labels) -> Parsed<()> {
        let mut place =
            Place::new(element.required("id")?, labels.count("initialMarking")?.unwrap_or_default());
        place.name = labels.text("name").map(Into::into);
        // Editors write 0 for "no capacity".
        place.capacity = labels.count("capacity")?.filter(|capacity| !capacity.is_zero());
        if let Some(capacity) = place.capacity.as_ref().filter(|capacity| place.initial > **capacity) {
            return fault(
                element.at,
                format!("`{}` starts with {}, above its capacity of {capacity}", place.id, place.initial),
            );
        }
        if labels.text("invariant").is_some_and(|age| !age.contains("inf")) {
            self.ignored.insert("time");
        }
        self.nodes.push((element.at, place.id.clone(), Node::Place(self.places.len())));
        self.places.push(place);
        Ok(())
    }

    fn add_transition(&mut self, element: &Element, labels: Labels) -> Parsed<()> {
        let ignored = [
            (
                labels.text("timed") == Some("true")
                    || labels.text("urgent") == Some("true")
                    || labels.has("delay"),
                "time",
            ),
            (labels.text("rate").is_some_and(|rate| !matches!(rate, "1" | "1.0")), "rates"),
            (labels.text("priority").is_some_and(|priority| !matches!(priority, "0" | "1")), "priorities"),
            (labels.text("guard").is_some_and(|guard| guard != "true"), "data guards"),
        ];
        self.ignored.extend(ignored.into_iter().filter(|(found, _)| *found).map(|(_, what)| what));
        let transition = Transition {
            name: labels.text("name").map(Into::into),
            ..Transition::named(element.required("id")?)
        };
        self.nodes.push((element.at, transition.id.clone(), Node::Transition(self.transitions.len())));
        self.transitions.push(transition);
        Ok(())
    }

    fn add_arc(&mut self, element: &Element, labels: Labels) -> Parsed<()> {
        let declared = labels.text("arctype").or(labels.text("type")).unwrap_or(element.tag());
        let kinds: &[ArcKind] = match declared.to_lowercase().as_str() {
            "arc" | "inputarc" | "outputarc" | "transportarc" | "normal" | "regular" | "ordinary"
            | "timed" | "transport" => &[ArcKind::Plain],
            "inhibitor" | "inhibitorarc" | "tapninhibitor" | "inhibition" => &[ArcKind::Inhibitor],
            "read" | "test" => &[ArcKind::Read],
            "reset" | "clear" => &[ArcKind::Reset],
            "both" | "biflow" => &[ArcKind::Plain; 2],
            _ => return fault(element.at, format!("arcs of kind `{declared}` are not supported")),
        };
        let interval = labels.text("inscription").filter(|text| text.starts_with(['[', '(']));
        if interval.is_some_and(|interval| !interval.starts_with("[0,inf)")) {
            self.ignored.insert("time");
        }
        let weight = match labels.count("weight")? {
            None if interval.is_none() => labels.count("inscription")?,
            weight => weight,
        };
        let mut ends = vec![element.required("source")?, element.required("target")?];
        if element.tag() == "transportArc" {
            ends.insert(1, element.required("transition")?);
        } else if kinds.len() == 2 {
            ends.push(ends[0].clone());
        }
        for pair in ends.windows(2) {
            let (source, target, weight) =
                (pair[0].clone(), pair[1].clone(), weight.clone().unwrap_or(Int::ONE));
            self.arcs.push(Arc { at: element.at, source, target, kind: kinds[0], weight });
        }
        Ok(())
    }

    fn read_final_markings(&mut self, xml: &mut Xml) -> Parsed<()> {
        while xml.child()?.is_some() {
            let mut marking = Vec::new();
            while let Some(place) = xml.child()? {
                let count = labels::count(&labels::value(&place, xml)?, place.at)?;
                marking.push((place.at, place.required("idref")?, count.unwrap_or_default()));
            }
            self.final_markings.push(marking);
        }
        Ok(())
    }
}
