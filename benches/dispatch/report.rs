//! The ratios, as Markdown and as a chart.
#![expect(clippy::cast_precision_loss, reason = "the counts are small")]

use std::fmt::Write;

use dectab_testkit::workloads::Origin;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heat {
    Mixed,
    Steady,
    Stores,
    Calls,
}

const HEATS: [Heat; 4] = [Heat::Mixed, Heat::Steady, Heat::Stores, Heat::Calls];

pub struct Lap {
    pub heat: Heat,
    pub name: String,
    pub origin: Origin,
    pub size: (usize, usize),
    /// For one call of the table, and then of each peer.
    pub nanoseconds: [f64; 4],
}

impl Lap {
    fn best_peer(&self) -> f64 {
        self.nanoseconds[1..].iter().copied().fold(f64::INFINITY, f64::min)
    }

    fn speedup(&self) -> f64 {
        self.best_peer() / self.nanoseconds[0]
    }
}

pub fn print(laps: &[Lap]) {
    println!(
        "\nNanoseconds for the table / for the best peer, and the table's speed over that peer's:\n"
    );
    println!(
        "| table | size | values, mixed | values, steady | stores | calls |\n|---|---|---|---|---|---|"
    );
    for table in laps.chunk_by(|one, next| one.name == next.name) {
        let cell = |heat| {
            let lap = table.iter().find(|lap| lap.heat == heat);
            lap.map(|lap| {
                format!("{:.1} / {:.1} = {:.2}", lap.nanoseconds[0], lap.best_peer(), lap.speedup())
            })
        };
        let Lap { name, size: (rows, columns), .. } = &table[0];
        let cells = HEATS.map(cell);
        println!(
            "| {name} | {rows} × {columns} | {} |",
            cells.map(Option::unwrap_or_default).join(" | ")
        );
    }
    print_means("corpus", laps.iter().filter(|lap| lap.origin == Origin::Corpus));
    print_means("above 40 columns", laps.iter().filter(|lap| lap.size.1 > 40));
    print_means("all", laps.iter());
}

fn print_means<'a>(label: &str, laps: impl Iterator<Item = &'a Lap>) {
    let laps: Vec<&Lap> = laps.collect();
    let mean = |heat| {
        let logs: Vec<f64> =
            laps.iter().filter(|lap| lap.heat == heat).map(|lap| lap.speedup().ln()).collect();
        let mean = (logs.iter().sum::<f64>() / logs.len() as f64).exp();
        if logs.is_empty() { String::new() } else { format!("**{mean:.2}**") }
    };
    println!("| **geometric mean** | {label} | {} |", HEATS.map(mean).join(" | "));
}

/// One pair of bars for each table: values on mixed inputs.
pub fn chart(laps: &[Lap]) -> String {
    let laps: Vec<&Lap> = laps.iter().filter(|lap| lap.heat == Heat::Mixed).collect();
    let scale = 470.0 / laps.iter().map(|lap| lap.best_peer()).fold(1.0, f64::max);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="720" height="{}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="12" y="24" font-size="14">Nanoseconds to choose a value, on mixed inputs: <tspan fill="#0b62c4" font-weight="bold">dectab</tspan> and <tspan fill="#6b7480" font-weight="bold">the best hand-written peer</tspan></text>
"##,
        50 + 32 * laps.len()
    );
    for (index, lap) in laps.iter().enumerate() {
        let y = 42 + 32 * index;
        let _ =
            writeln!(svg, r#"<text x="140" y="{}" text-anchor="end">{}</text>"#, y + 16, lap.name);
        for (time, colour, y) in
            [(lap.nanoseconds[0], "#0b62c4", y), (lap.best_peer(), "#aab2bd", y + 13)]
        {
            let width = time * scale;
            let _ = writeln!(
                svg,
                r#"<rect x="150" y="{y}" width="{width:.1}" height="12" fill="{colour}"/><text x="{:.1}" y="{}">{time:.1}</text>"#,
                width + 155.0,
                y + 10
            );
        }
    }
    svg + "</svg>\n"
}
