use petriscope::{Budget, Net, Question, check};
use serde_json::Value;
use std::io::Write;
use std::process::{Command, Stdio};
use std::time::Duration;

pub const BINARY: &str = env!("CARGO_BIN_EXE_petriscope");

pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Output {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }
}

pub fn run(arguments: &[&str]) -> Output {
    run_with(arguments, "")
}

pub fn run_with(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(BINARY);
    let mut child = command
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The binary may refuse its arguments without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// The JSON answer to a question such as `stops t1,t2`.
pub fn ask_within(net: &Net, question: &str, limit: Duration) -> Value {
    let (keyword, argument) =
        question.split_once(' ').map_or((question, None), |(keyword, rest)| (keyword, Some(rest)));
    let question = Question::parse(net, keyword, argument).unwrap();
    serde_json::from_str(&check(net, &question, &Budget::default().with_timeout(limit)).to_json(net)).unwrap()
}

/// For questions that must be answered: the limit only keeps a fault from hanging the suite.
pub fn ask(net: &Net, question: &str) -> Value {
    ask_within(net, question, Duration::from_secs(120))
}

pub fn verdict(text: &str, question: &str) -> String {
    ask(&Net::parse(text, "test").unwrap(), question)["verdict"].as_str().unwrap().into()
}

/// The rows of a tab-separated file, without its header.
pub fn rows(text: &str) -> Vec<Vec<&str>> {
    text.lines().skip(1).map(|line| line.split('\t').collect()).collect()
}
