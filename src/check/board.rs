//! Where racing methods post what they prove. A single question has one slot, and a table one a row.

use crate::evidence::{Certificate, Witness};
use crate::net::{Int, Net, Run, Step};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

/// One proved fact.
#[derive(Clone, Debug)]
pub struct Finding {
    pub holds: bool,
    pub method: &'static str,
    pub explanation: String,
    pub witness: Option<Witness>,
    pub certificate: Option<Arc<Certificate>>,
    pub bound: Option<Int>,
    /// A run that reaches the bound, or that shows a place growing.
    pub example: Option<Run>,
}

impl Finding {
    pub fn new(holds: bool, method: &'static str, explanation: String) -> Finding {
        Finding { holds, method, explanation, witness: None, certificate: None, bound: None, example: None }
    }

    /// The witness or the example, with its cycle.
    pub fn run(&self) -> Option<(&Run, Option<&Vec<Step>>)> {
        let witness = self.witness.as_ref().map(|witness| (&witness.run, witness.cycle.as_ref()));
        witness.or(self.example.as_ref().map(|run| (run, None)))
    }

    /// The explanation, then the evidence and the method, a line each.
    pub fn report(&self, net: &Net) -> Vec<String> {
        let mut lines = vec![self.explanation.clone()];
        if let Some((run, cycle)) = self.run() {
            lines.push(format!(
                "  run:    {}",
                if *run == Run::default() { "(empty)".into() } else { net.show_run(run) }
            ));
            lines.extend(cycle.map(|cycle| format!("  cycle:  {}", net.show_steps(cycle))));
        }
        lines.push(format!("  method: {}", self.method));
        lines
    }

    pub fn proved_by(self, certificate: Option<Certificate>) -> Finding {
        Finding { certificate: certificate.map(Arc::new), ..self }
    }
}

pub struct Board {
    slots: Vec<OnceLock<Finding>>,
    settled: AtomicUsize,
}

impl Board {
    pub fn new(slots: usize) -> Board {
        Board { slots: vec![OnceLock::new(); slots], settled: AtomicUsize::new(0) }
    }

    /// The first finding for a slot stands.
    pub fn settle(&self, slot: usize, finding: Finding) {
        debug_assert!(
            self.get(slot).is_none_or(|first| first.holds == finding.holds),
            "two methods disagree"
        );
        if self.slots[slot].set(finding).is_ok() {
            self.settled.fetch_add(1, Relaxed);
        }
    }

    pub fn get(&self, slot: usize) -> Option<&Finding> {
        self.slots[slot].get()
    }

    pub fn is_open(&self, slot: usize) -> bool {
        self.get(slot).is_none()
    }

    /// Lazy, so a slot that is settled meanwhile is skipped.
    pub fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.slots.len()).filter(|slot| self.is_open(*slot))
    }

    pub fn is_full(&self) -> bool {
        self.settled.load(Relaxed) == self.slots.len()
    }

    pub fn into_findings(self) -> Vec<Option<Finding>> {
        self.slots.into_iter().map(OnceLock::into_inner).collect()
    }
}
