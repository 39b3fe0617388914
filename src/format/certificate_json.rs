//! Certificates in JSON, each an object with a `kind`.

use super::json;
use crate::evidence::{Certificate, Ranking};
use crate::net::{Label, Net, Sum};
use serde_json::{Value, json};

/// An object from positions to integers.
fn by_position(sum: &Sum) -> Value {
    sum.iter().map(|(position, value)| (position.to_string(), value.to_string())).collect()
}

pub fn write(net: &Net, certificate: &Certificate) -> Value {
    let labels = |labels: &Vec<Label>| labels.iter().map(|label| json::label(net, label)).collect::<Value>();
    let sums = |sums: &Vec<Sum>| sums.iter().map(|sum| json::sum(net, sum)).collect::<Value>();
    match certificate {
        Certificate::Markings(all) => {
            json!({"kind": "markings", "markings": sums(all)})
        }
        Certificate::Labels(all) => json!({"kind": "labels", "labels": labels(all)}),
        Certificate::Rankings { labels: all, rankings } => {
            let ranking = |ranking: &Ranking| {
                json!({"vertex": ranking.vertex, "weights": json::sum(net, &ranking.weights),
                       "potentials": by_position(&ranking.potentials), "falls_on": json::transition_ids(net, &ranking.falls_on)})
            };
            json!({"kind": "rankings", "labels": all.as_ref().map(labels), "rankings": rankings.iter().map(ranking).collect::<Value>()})
        }
        Certificate::Basis { basis, weightings } => {
            json!({"kind": "basis", "basis": sums(basis), "weightings": sums(weightings)})
        }
        Certificate::Growth(witness) => {
            json!({"kind": "growth", "run": json::run(net, &witness.run, witness.cycle.as_deref())})
        }
        Certificate::FreeChoice(None) => json!({"kind": "open start"}),
        Certificate::FreeChoice(Some((run, transition))) => {
            json!({"kind": "omega output", "run": json::run(net, run, None), "transition": net.transitions[*transition].id})
        }
        Certificate::Branch(steps) => {
            let step = |(transition, depths): &(usize, Vec<usize>)| json!({"fire": net.transitions[*transition].id, "accelerate": depths});
            json!({"kind": "branch", "steps": steps.iter().map(step).collect::<Value>()})
        }
    }
}
