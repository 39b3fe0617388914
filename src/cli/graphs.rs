//! `tree`, `states` and `clover`.

use super::output::{Context, Outcome, Status};
use crate::budget::{Budget, Halt};
use crate::check::coverability_set;
use crate::format::{dot, json};
use crate::net::Net;
use crate::net::names::counted;
use crate::space::lineage::NodeId;
use crate::space::states;
use crate::space::tree::{Growth, Tree};
use serde_json::{Value, json};
use std::io::{self, Write};

/// Deeper rows show their depth instead of more indentation.
const DEEPEST_INDENT: usize = 40;
const OVER_APPROXIMATION: &str =
    "an over-approximation: with these arcs a label may promise more tokens than are reachable";

fn with_completeness(mut fields: Value, halt: &Option<Halt>) -> Value {
    fields["complete"] = json!(halt.is_none());
    if let Some(halt) = halt {
        fields["reason"] = json!(halt.to_string());
    }
    fields
}

fn incomplete(halt: &Option<Halt>) -> Option<String> {
    halt.as_ref().map(|halt| format!("incomplete: {halt}"))
}

/// Grows the tree breadth first, to at least `most` nodes if it has more.
fn grow(tree: &mut Tree, most: usize, budget: &Budget) -> Result<(), Halt> {
    let mut node = 0;
    while node < tree.len() {
        tree.expand(node, budget)?;
        if tree.len() > most {
            return Err(Halt::undecided(format!(
                "the limit of {} (--max-nodes) was reached",
                counted(most, "node")
            )));
        }
        node += 1;
    }
    Ok(())
}

pub fn tree(net: &Net, concrete: bool, most: usize, as_dot: bool, context: &mut Context) -> Outcome {
    let mut tree = if concrete { Tree::concrete(net) } else { Tree::new(net) };
    let halt = grow(&mut tree, most, &context.budget).err();
    let halt = halt
        .or(tree.cut_short.then(|| Halt::undecided("only the least start and small ω-amounts are shown")));
    let nodes = 0..tree.len().min(most);
    let notes =
        tree.over_approximates().then(|| OVER_APPROXIMATION.into()).into_iter().chain(incomplete(&halt));
    if context.json {
        // Nodes are written one by one: as one value they would take many times the tree's memory.
        let head = json!({"schema": json::SCHEMA, "exact": !tree.over_approximates()});
        write!(
            context,
            "{},\"nodes\":[",
            json::to_text(&with_completeness(head, &halt)).trim_end_matches('}')
        )?;
        for node in nodes {
            write!(
                context,
                "{}{}",
                if node == 0 { "" } else { "," },
                json::to_text(&node_json(net, &tree, node))
            )?;
        }
        writeln!(context, "]}}")?;
    } else if as_dot {
        let edges = nodes.clone().filter_map(|node| {
            tree.origin(node).map(|(from, via)| (from, net.transition_names.shown(via), node))
        });
        dot::write_graph(
            context,
            &net.name,
            notes.reduce(|a, b| a + "; " + &b),
            nodes.map(|node| net.show_counts(&tree.label(node))),
            edges,
        )?;
    } else {
        print_tree(net, &tree, nodes.end, context)?;
        writeln!(context, "{}", notes.fold(counted(nodes.end, "node"), |a, b| a + "; " + &b))?;
    }
    Ok(Status::complete_if(halt.is_none()))
}

fn node_json(net: &Net, tree: &Tree, node: NodeId) -> Value {
    let (parent, via) = tree.origin(node).unzip();
    let transition = via.map(|via| &net.transitions[via].id);
    let mut object = json!({"id": node, "parent": parent, "transition": transition, "marking": json::label(net, &tree.label(node))});
    if let Some(firing) = tree.firing(node).filter(|firing| !firing.take.is_empty() || !firing.put.is_empty())
    {
        (object["take"], object["put"]) = (json::sum(net, &firing.take), json::sum(net, &firing.put));
    }
    if let Growth::Repeats(ancestor) = tree.growth[node] {
        object["repeats"] = json!(ancestor);
    }
    object
}

fn print_tree(net: &Net, tree: &Tree, count: usize, out: &mut Context) -> io::Result<()> {
    let mut pending = vec![0];
    while let Some(node) = pending.pop() {
        let depth = tree.depth(node);
        let mut line = "  ".repeat(depth.min(DEEPEST_INDENT));
        line += &if depth > DEEPEST_INDENT { format!("({depth}) ") } else { Default::default() };
        line += &tree.origin(node).map_or(String::new(), |_| format!("{}  ", tree.show_via(node)));
        line += &net.show_counts(&tree.label(node));
        let notes: Vec<_> = tree.show_omegas(node).into_iter().chain(tree.show_leaf(node)).collect();
        if notes.is_empty() {
            writeln!(out, "{line}")?
        } else {
            writeln!(out, "{line}  ({})", notes.join("; "))?
        }
        pending.extend(tree.children(node).rev().filter(|child| *child < count));
    }
    Ok(())
}

pub fn states(user: &Net, as_dot: bool, context: &mut Context) -> Outcome {
    let net = user.with_complements();
    let graph = states::build(&net, as_dot, &context.budget)?;
    let (markings, kind) =
        (graph.store.len(), if graph.is_coverability { "coverability" } else { "reachability" });
    if context.json {
        let stats = json!({"seconds": context.budget.elapsed().as_secs_f64(), "bytes": graph.bytes});
        let fields = json!({"graph": kind, "markings": markings, "edges": graph.edge_count, "stats": stats});
        context.print_json(with_completeness(fields, &graph.halt))?;
    } else if as_dot {
        let vertices = (0..markings).map(|id| net.show_counts(&net.own_part(&graph.store.label(id))));
        let edges =
            graph.edges.iter().map(|edge| (edge.from, net.transition_names.shown(edge.transition), edge.to));
        dot::write_graph(context, &net.name, incomplete(&graph.halt), vertices, edges)?;
    } else {
        let counts =
            format!("{kind} graph: {}, {}", counted(markings, "marking"), counted(graph.edge_count, "edge"));
        writeln!(context, "{}", incomplete(&graph.halt).into_iter().fold(counts, |a, b| a + "; " + &b))?;
    }
    Ok(Status::complete_if(graph.halt.is_none()))
}

pub fn clover(net: &Net, context: &mut Context) -> Outcome {
    let set = coverability_set::compute(net, &context.budget)?;
    let inexact = (!set.exact).then(|| Halt::undecided(format!("this is {OVER_APPROXIMATION}")));
    if context.json {
        let markings: Value = set.labels.iter().map(|label| json::label(net, label)).collect();
        context.print_json(with_completeness(
            json!({"count": set.labels.len(), "markings": markings, "exact": set.exact}),
            &inexact,
        ))?;
    } else {
        set.labels.iter().try_for_each(|label| writeln!(context, "{}", net.show_counts(label)))?;
        let note = inexact.map_or(String::new(), |note| format!("; {note}"));
        writeln!(context, "{}{note}", counted(set.labels.len(), "maximal marking"))?;
    }
    Ok(Status::complete_if(set.exact))
}
