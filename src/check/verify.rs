//! `verify`: reads what a saved result claims, and has its evidence checked.

use super::Verdict;
use super::question::Kind;
use crate::budget::{Budget, Halt};
use crate::evidence::witness::{check_reaches, end_of, require};
use crate::evidence::{Certificate, Rejection, Witness, verify as checker};
use crate::format::json::{self, Decoded};
use crate::format::{InputError, certificate_json};
use crate::net::formula::{Node, Relation};
use crate::net::{Formula, Int, Net, Sum, TransitionId};
use serde_json::Value;
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The outcome of [`verify`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verification {
    /// How many answers in the result are proved by their evidence. A table has one for each row.
    pub accepted: usize,
    /// Why evidence was rejected, for each such answer.
    pub rejected: Vec<String>,
    /// Why there was nothing to check, or no time to, for each such answer.
    pub unchecked: Vec<String>,
    /// The marking that the answers start from, if the question was asked after a run and not at the net's start.
    pub from: Option<String>,
}

impl Verification {
    /// `Yes` if everything is proved, `No` if anything is rejected.
    pub fn verdict(&self) -> Verdict {
        match (self.rejected.is_empty(), self.unchecked.is_empty()) {
            (false, _) => Verdict::No,
            (true, false) => Verdict::Unknown,
            (true, true) => Verdict::Yes,
        }
    }

    fn record(&mut self, name: &str, outcome: Result<(), Rejection>) {
        let named = |why: String| {
            crate::net::names::printable(&if name.is_empty() { why } else { format!("{name}: {why}") })
                .into_owned()
        };
        match outcome {
            Ok(()) => self.accepted += 1,
            Err(Rejection::Wrong(why)) => self.rejected.push(named(why)),
            Err(Rejection::Halted(halt)) => self.unchecked.push(named(halt.to_string())),
        }
    }
}

/// What a `yes` asserts.
enum Claim {
    Reachable(Formula),
    Unreachable(Formula),
    Stops(Vec<TransitionId>),
    Bounded(Vec<Sum>),
}

struct Verifier<'a> {
    user: &'a Net,
    net: &'a Net,
    /// A saved argument spells its formula out, so a target's name must not shadow a word in it.
    without_targets: Cow<'a, Net>,
    result: &'a Value,
    budget: &'a Budget,
    /// Rows that share a certificate of unreachability are checked together: their names and formulas.
    shared: BTreeMap<usize, Vec<(String, Formula)>>,
    outcome: Verification,
}

fn read<T>(decoded: Decoded<T>) -> Result<T, Rejection> {
    decoded.map_err(Rejection::Wrong)
}

/// Checks a result that `check --json` printed against `net`, with no search. `source` names the text in errors.
///
/// It fails only if the text is no result at all. Evidence that does not fit the net is rejected.
pub fn verify(net: &Net, result: &str, source: &str, budget: &Budget) -> Result<Verification, InputError> {
    let text = result.trim_start_matches('\u{feff}');
    let result = &json::document(text).map_err(|fault| fault.locate(source, text))?;
    let Some(keyword) = result["question"].as_str() else {
        return Err(InputError::whole(source, "this is no result of `petriscope check --json`"));
    };
    // An answer that was asked from a later marking holds the run that leads there.
    let lead_in = result.get("from").map(|run| end_of(net, &read(json::read_run(net, run))?.0, budget));
    let moved = match lead_in.transpose() {
        Ok(start) => start.map(|start| net.starting_at(&start)),
        Err(rejection) => {
            let mut outcome = Verification::default();
            outcome.record("from", Err(rejection));
            return Ok(outcome);
        }
    };
    let net = moved.as_ref().unwrap_or(net);
    let mut without_targets = Cow::Borrowed(net);
    if !net.targets.is_empty() {
        without_targets.to_mut().targets.clear();
    }
    let mut verifier = Verifier {
        without_targets,
        user: net,
        net: &net.with_complements(),
        result,
        budget,
        shared: BTreeMap::new(),
        outcome: Verification {
            from: moved.as_ref().map(|net| net.show_counts(&net.least_start())),
            ..Verification::default()
        },
    };
    if let Err(rejection) = verifier.whole(keyword) {
        verifier.outcome.record("", Err(rejection));
    }
    for (position, rows) in std::mem::take(&mut verifier.shared) {
        let mut any = Formula::default();
        let roots = rows.iter().map(|(_, formula)| any.append(formula)).collect();
        any.push(Node::Any(roots));
        let outcome = verifier
            .certificate(verifier.net, &position.into())
            .and_then(|proof| checker::unreachable(verifier.net, &any, &proof, budget));
        rows.iter().for_each(|(name, _)| verifier.outcome.record(name, outcome.clone()));
    }
    Ok(verifier.outcome)
}

impl Verifier<'_> {
    fn whole(&mut self, keyword: &str) -> Result<(), Rejection> {
        let (net, result) = (self.user, self.result);
        if keyword == "properties" {
            return self.properties();
        }
        if result["rows"].is_null() {
            verdict_of(result)?;
        }
        let places = || (0..net.places.len()).map(Sum::unit);
        let claim = match self.kind(keyword, result)? {
            Kind::Terminates => Claim::Stops(Vec::new()),
            Kind::Stops(set) => Claim::Stops(set),
            Kind::Bounded(Some(place)) => Claim::Bounded(vec![Sum::unit(place)]),
            Kind::Bounded(None) if result["verdict"] == "no" => Claim::Bounded(places().collect()),
            Kind::Bounded(None) if net.places.is_empty() => Claim::Bounded(Vec::new()),
            kind @ (Kind::Bounded(None) | Kind::Bounds) => return self.bounds(kind.is_table()),
            Kind::Stoppers => return self.transitions("stoppers", |id| Claim::Stops(vec![id])),
            Kind::Dead => {
                return self.transitions("dead", |id| Claim::Unreachable(Formula::atom(Node::Enabled(id))));
            }
            kind => Claim::Reachable(kind.target().expect("the other questions have a target").into_owned()),
        };
        refuse_keys(result, &["rows", "bounds", "stoppers", "dead"])?;
        self.answer("", claim, result);
        Ok(())
    }

    fn kind(&self, keyword: &str, answer: &Value) -> Result<Kind, Rejection> {
        require(super::question::KEYWORDS.contains(&keyword), || {
            format!("there is no question `{keyword}`")
        })?;
        read(
            Kind::parse(&self.without_targets, keyword, answer["argument"].as_str())
                .or_else(|_| Kind::parse(self.user, keyword, answer["argument"].as_str()))
                .map_err(|fault| format!("the question does not fit this net: {}", fault.cause)),
        )
    }

    /// The rows, which must be about these nodes.
    fn rows<'i>(
        &self,
        key: &str,
        ids: impl ExactSizeIterator<Item = &'i str>,
    ) -> Result<Vec<Value>, Rejection> {
        let rows = read(json::read_array(&self.result["rows"], "rows"))?;
        require(rows.len() == ids.len() && rows.iter().zip(ids).all(|(row, id)| row[key] == id), || {
            format!("the rows are not this net's {key}s")
        })?;
        let is_complete = rows.iter().all(|row| row["verdict"] != "unknown");
        require(self.result["verdict"] == if is_complete { "yes" } else { "unknown" }, || {
            "the verdict is not that of the rows".into()
        })?;
        Ok(rows.to_vec())
    }

    fn transitions(&mut self, key: &str, claim: fn(TransitionId) -> Claim) -> Result<(), Rejection> {
        let rows = self.rows("transition", self.user.transition_ids())?;
        let holding: Value =
            rows.iter().filter(|row| row["verdict"] == "yes").map(|row| row["transition"].clone()).collect();
        require(self.result[key] == holding, || format!("`{key}` is not what the rows say"))?;
        rows.iter()
            .enumerate()
            .for_each(|(id, row)| self.answer(self.user.transition_names.shown(id), claim(id), row));
        Ok(())
    }

    fn bounds(&mut self, is_table: bool) -> Result<(), Rejection> {
        let (rows, result) = (self.rows("place", self.user.place_ids())?, self.result);
        let most =
            |answer: &Value| json::read_natural(answer.get("bound").unwrap_or(&answer["at_most"])).ok();
        let is_listed = |(row, id): (&Value, &str)| {
            result["bounds"][id] == if row["verdict"] == "no" { "omega".into() } else { row["bound"].clone() }
        };
        require(rows.iter().zip(self.user.place_ids()).all(is_listed), || {
            "`bounds` is not what the rows say".into()
        })?;
        let is_largest = |row: &Value| row["bound"] == result["bound"] && row["at_most"] == result["at_most"];
        let is_below = |row: &Value| row["verdict"] == "yes" && most(row) <= most(result);
        require(is_table || rows.iter().all(is_below) && rows.iter().any(is_largest), || {
            "the bound is not the largest of the rows".into()
        })?;
        rows.iter().enumerate().for_each(|(place, row)| {
            self.answer(self.user.place_names.shown(place), Claim::Bounded(vec![Sum::unit(place)]), row)
        });
        Ok(())
    }

    fn properties(&mut self) -> Result<(), Rejection> {
        let rows = read(json::read_array(&self.result["formulas"], "formulas"))?;
        require(!rows.is_empty(), || "the result has no formulas".into())?;
        for row in rows {
            let name = row["id"].as_str().unwrap_or_default();
            match self.property(row) {
                Ok(claim) => self.answer(name, claim, row),
                Err(rejection) => self.outcome.record(name, Err(rejection)),
            }
        }
        Ok(())
    }

    fn property(&self, row: &Value) -> Result<Claim, Rejection> {
        let holds = verdict_of(row)?;
        let (claim, value) = if row["question"] == "bounded" {
            let sum =
                Sum::from_distinct(read(json::read_entries(self.user, &row["sum"], json::read_natural))?);
            (Claim::Bounded(vec![sum]), if holds { row["bound"].clone() } else { "inf".into() })
        } else {
            require(row["question"] == "reach" && row["negated"].is_boolean(), || {
                "a formula is `bounded`, or `reach` with `negated`".into()
            })?;
            let formula = self.kind("reach", row)?.target().expect("`reach` has a target").into_owned();
            (Claim::Reachable(formula), if row["negated"] != holds { "TRUE" } else { "FALSE" }.into())
        };
        require(row["value"] == value, || "the value is not that of the verdict".into()).map(|()| claim)
    }

    fn answer(&mut self, name: &str, claim: Claim, answer: &Value) {
        match self.all_but_unreachability(claim, answer).map(|left| (left, answer["certificate"].as_u64())) {
            Ok((Some(formula), Some(position))) => {
                self.shared.entry(position as usize).or_default().push((name.into(), formula))
            }
            Ok((Some(formula), None)) => {
                let outcome = self
                    .proof(answer)
                    .and_then(|proof| checker::unreachable(self.net, &formula, &proof, self.budget));
                self.outcome.record(name, outcome);
            }
            outcome => self.outcome.record(name, outcome.map(drop)),
        }
    }

    /// Returns the formula that the answer's certificate must still show unreachable.
    fn all_but_unreachability(&self, claim: Claim, answer: &Value) -> Result<Option<Formula>, Rejection> {
        let (user, budget) = (self.user, self.budget);
        let run = |key: &str| {
            require(answer[key].is_object(), || format!("the answer has no `{key}`"))?;
            read(json::read_run(user, &answer[key]))
        };
        let (holds, is_bound) = (verdict_of(answer)?, matches!(claim, Claim::Bounded(_)));
        refuse_keys(
            answer,
            match (is_bound && holds, answer.get("bound")) {
                (true, None) => &[],
                (true, Some(_)) => &["at_most"],
                (false, _) => &["bound", "at_most"],
            },
        )?;
        match (claim, holds) {
            (Claim::Reachable(formula), true) | (Claim::Unreachable(formula), false) => {
                _ = check_reaches(user, &run("witness")?.0, &formula, budget)?
            }
            (Claim::Reachable(formula), false) | (Claim::Unreachable(formula), true) => {
                return Ok(Some(formula));
            }
            (Claim::Stops(set), true) => checker::stops(self.net, &set, &self.proof(answer)?, budget)?,
            (Claim::Stops(set), false) => {
                _ = run("witness")
                    .and_then(|(run, cycle)| Witness { run, cycle }.check_endless(user, &set, budget))?
            }
            (Claim::Bounded(sums), false) => {
                // Its runs are replayed on the net as it is, which has no complement places.
                let places = checker::unbounded_places(user, &self.proof_about(user, answer)?, budget)?;
                require(sums.iter().any(|sum| places.iter().any(|place| sum.has(*place))), || {
                    "the certificate does not make that grow".into()
                })?;
            }
            (Claim::Bounded(sums), true) if sums.is_empty() => {
                require(answer["bound"] == "0", || "the bound of a net without places is 0".into())?
            }
            (Claim::Bounded(sums), true) if answer.get("bound").is_none() => checker::at_most(
                self.net,
                &sums,
                &read(json::read_natural(&answer["at_most"]))?,
                &self.proof(answer)?,
                budget,
            )?,
            (Claim::Bounded(mut sums), true) => {
                let (sum, bound) = (sums.remove(0), read(json::read_natural(&answer["bound"]))?);
                if answer.get("uncertified").is_none() || answer.get("run").is_some() {
                    require(sum.dot(&end_of(user, &run("run")?.0, budget)?) == bound, || {
                        "the run does not reach the bound".into()
                    })?;
                } else {
                    return Err(uncertified());
                }
                return Ok(Some(Formula::atom(Node::compare(sum, Relation::AtLeast, bound + Int::ONE))));
            }
        }
        Ok(None)
    }

    fn proof(&self, answer: &Value) -> Result<Certificate, Rejection> {
        self.proof_about(self.net, answer)
    }

    fn proof_about(&self, net: &Net, answer: &Value) -> Result<Certificate, Rejection> {
        match &answer["certificate"] {
            Value::Null if answer.get("uncertified").is_some() => Err(uncertified()),
            Value::Null => Err(Rejection::Wrong("the answer has no `certificate`".into())),
            certificate => self.certificate(net, certificate),
        }
    }

    /// A certificate, or the position of one.
    fn certificate(&self, net: &Net, value: &Value) -> Result<Certificate, Rejection> {
        let value = value.as_u64().map_or(value, |position| &self.result["certificates"][position as usize]);
        read(certificate_json::read(net, value).map_err(|why| format!("certificate: {why}")))
    }
}

/// A claim that nothing here would check must not pass as part of an accepted answer.
fn refuse_keys(answer: &Value, keys: &[&str]) -> Result<(), Rejection> {
    keys.iter().try_for_each(|key| {
        require(answer.get(key).is_none(), || format!("`{key}` does not belong in this answer"))
    })
}

fn uncertified() -> Rejection {
    Halt::undecided(super::board::UNCERTIFIED).into()
}

fn verdict_of(answer: &Value) -> Result<bool, Rejection> {
    match answer["verdict"].as_str() {
        Some("yes") => Ok(true),
        Some("no") => Ok(false),
        Some("unknown") => {
            Err(Halt::undecided("the verdict is unknown, so there is nothing to check").into())
        }
        _ => Err(Rejection::Wrong("the answer has no verdict".into())),
    }
}
