//! Public nets with published answers, read from the folder that `PETRISCOPE_CORPUS` names.

use crate::support::{ask, rows, run};
use petriscope::Net;
use std::fs::{read_dir, read_to_string};

fn path(relative: &str) -> String {
    format!(
        "{}/{relative}",
        std::env::var("PETRISCOPE_CORPUS").expect("PETRISCOPE_CORPUS names the corpus folder")
    )
}

fn models(folder: &str) -> Vec<String> {
    let folders =
        read_dir(path(folder)).unwrap().map(|entry| entry.unwrap().path()).filter(|entry| entry.is_dir());
    let folders: Vec<_> = folders.map(|folder| folder.to_str().unwrap().to_string()).collect();
    assert!(!folders.is_empty());
    folders
}

/// The last word of the line of `expected.txt` whose second word is `key`.
fn published(model: &str, key: &str) -> String {
    let text = read_to_string(format!("{model}/expected.txt")).unwrap();
    text.lines().find(|line| line.split(' ').nth(1) == Some(key)).unwrap().split(' ').nth(2).unwrap().into()
}

fn check_targets(folders: &[&str]) {
    let table = read_to_string(path("spec/expected.tsv")).unwrap();
    for row in rows(&table)
        .iter()
        .filter(|row| folders.iter().any(|folder| row[0].starts_with(folder)) && row[1] != "error")
    {
        let answer = ask(&Net::load(&path(&format!("spec/{}", row[0]))).unwrap(), "reach");
        assert!(
            answer["verdict"] == row[1] || row[1] == "?" && answer["verdict"] != "unknown",
            "{row:?}: {}",
            answer["explanation"]
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_net_loads() {
    models("contest")
        .iter()
        .for_each(|model| assert!(Net::load(&format!("{model}/model.pnml")).unwrap().place_ids().len() > 0));
    for row in rows(&read_to_string(path("spec/expected.tsv")).unwrap()) {
        assert_eq!(Net::load(&path(&format!("spec/{}", row[0]))).is_err(), row[1] == "error", "{row:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn state_spaces_have_the_published_sizes() {
    for model in models("states") {
        let graph = run(&["states", &format!("{model}/model.pnml"), "--json", "--timeout", "0"]).json();
        assert_eq!(
            [graph["markings"].to_string(), graph["edges"].to_string()],
            [published(&model, "STATES"), published(&model, "TRANSITIONS")]
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn clovers_have_the_published_sizes() {
    for row in rows(&read_to_string(path("spec/expected.tsv")).unwrap())
        .iter()
        .filter(|row| row[2].parse::<u32>().is_ok())
    {
        assert_eq!(
            run(&["clover", &path(&format!("spec/{}", row[0])), "--json"]).json()["count"].to_string(),
            row[2],
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn mist_targets_have_the_published_verdicts() {
    check_targets(&["mist/"]);
}

#[test]
#[ignore = "needs the corpus"]
fn affine_and_zero_test_targets_have_the_published_verdicts() {
    check_targets(&["affine/", "zerotest/"]);
}
