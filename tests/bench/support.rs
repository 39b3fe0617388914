//! What the benchmarks share. They time the release binary as a whole process, loading included.

#![allow(dead_code, reason = "each benchmark uses a part")]

use serde_json::Value;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

pub struct Measured {
    pub json: Value,
    pub text: String,
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// The entries of a folder of the corpus, by name.
pub fn corpus(folder: &str) -> Vec<PathBuf> {
    let root = PathBuf::from(
        std::env::var("PETRISCOPE_CORPUS").expect("set PETRISCOPE_CORPUS to the corpus folder"),
    );
    let mut entries: Vec<_> =
        root.join(folder).read_dir().expect("the folder exists").map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    entries
}

#[expect(clippy::zombie_processes, reason = "wait4 reaps it, to learn its peak memory")]
pub fn measure(arguments: &[&str]) -> Measured {
    let (start, mut text, mut command) =
        (Instant::now(), String::new(), Command::new(env!("CARGO_BIN_EXE_petriscope")));
    let mut child =
        command.args(arguments).arg("--json").stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdout.take().unwrap().read_to_string(&mut text).unwrap();
    // SAFETY: all zeros is a valid rusage, and the pointers are to live values.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as i32, &mut 0, 0, &mut usage);
        usage
    };
    let seconds = start.elapsed().as_secs_f64();
    Measured {
        json: serde_json::from_str(&text).unwrap_or_default(),
        text,
        seconds,
        peak_bytes: usage.ru_maxrss as f64 * 1024.0,
    }
}

/// The words on the command line, which pick what to run.
pub fn words() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect()
}

/// How many answers of a result `verify` accepts, and how many it rejects.
pub fn verify(net: &str, result: &Measured) -> [u64; 2] {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(result.text.as_bytes()).unwrap();
    let outcome = measure(&["verify", net, file.path().to_str().unwrap()]).json;
    [
        outcome["accepted"].as_u64().unwrap_or(0),
        outcome["rejected"].as_array().map_or(0, |all| all.len() as u64),
    ]
}
