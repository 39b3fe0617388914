//! Edges a second and bytes a marking (peak resident memory) of `states`, on one thread.

mod support;

fn main() {
    let mut figures = Vec::new();
    println!(
        "{:<28} {:>9} {:>9} {:>8} {:>10} {:>14}",
        "net", "markings", "edges", "seconds", "M edges/s", "bytes/marking"
    );
    for model in support::corpus("states").into_iter().filter(|entry| entry.is_dir()) {
        let run = support::measure(&["states", model.join("model.pnml").to_str().unwrap(), "--timeout", "0"]);
        let [markings, edges] =
            ["markings", "edges"].map(|key| run.json[key].as_f64().expect("the graph is counted"));
        let (name, speed, size) = (
            model.file_name().unwrap().to_string_lossy(),
            edges / run.seconds / 1e6,
            run.peak_bytes / markings,
        );
        println!("{name:<28} {markings:>9} {edges:>9} {:>8.2} {speed:>10.1} {size:>14.1}", run.seconds);
        figures.push([speed, size]);
    }
    let mean = |column: usize| {
        (figures.iter().map(|row| row[column].ln()).sum::<f64>() / figures.len() as f64).exp()
    };
    println!("{:<57} {:>10.1} {:>14.1}", "geometric mean", mean(0), mean(1));
}
