//! The `signalbox` program.
#![forbid(unsafe_code)]

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::net::{IpAddr, Ipv4Addr};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, Subcommand, ValueEnum};
use signalbox::console::Console;
use signalbox::drawing::Drawing;
use signalbox::panel::{Access, Server};
use signalbox::{Site, comparison, findings, route_table, symbols, verify};
use station::{Reach, Station};

/// A railway signal box whose every decision is a table. It is not certified for a real railway.
///
/// It exits with 0 if all is well, 1 on violations, differences or bad lines, and 2 if it could not do the job.
#[derive(Parser)]
#[command(name = "signalbox", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Args)]
struct Place {
    /// A .bahn or railML file, or one of the built-in stations `ashby` (the default) and `junction`
    station: Option<PathBuf>,
    /// List each note on the station, and do not group those that are alike
    #[arg(long)]
    all_notes: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Print the interlocking table
    Routes {
        #[command(flatten)]
        place: Place,
        /// Let routes pass signals too
        #[arg(long)]
        extended: bool,
        /// For people or for scripts
        #[arg(long, value_enum, default_value_t = TableFormat::Text)]
        format: TableFormat,
        /// List where the routes that a railML file declares differ from the derived ones
        #[arg(long, conflicts_with = "format")]
        compare: bool,
    },
    /// Take orders, state messages, trains and waits from the console or a script
    Run {
        #[command(flatten)]
        place: Place,
        /// Read the lines from this file
        #[arg(long, value_name = "FILE")]
        script: Option<PathBuf>,
        /// Print the table and column behind each change
        #[arg(long)]
        why: bool,
        /// Write a script that replays this run
        #[arg(long, value_name = "FILE")]
        record: Option<PathBuf>,
    },
    /// Look for a way to break the rules of safety
    Verify {
        #[command(flatten)]
        place: Place,
        /// How many random cycles to run, unless the station is small enough to explore in full
        #[arg(long, default_value_t = 1_000_000, value_parser = clap::value_parser!(u64).range(1..=100_000_000))]
        cycles: u64,
        /// The seed of the random cycles
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// Check the layout against regulations in plain English
    Check {
        #[command(flatten)]
        place: Place,
        /// The rules, one sentence each. The default is a starter set
        #[arg(long, value_name = "FILE")]
        rules: Option<PathBuf>,
        /// For people or for scripts
        #[arg(long, value_enum, default_value_t = ReportFormat::Text)]
        format: ReportFormat,
        /// Also write the track plan with the violations marked
        #[arg(short, long, value_name = "FILE.html")]
        output: Option<PathBuf>,
    },
    /// Draw the track plan as SVG
    Draw {
        #[command(flatten)]
        place: Place,
        /// Draw every symbol in each of its states instead
        #[arg(long, conflicts_with = "station")]
        legend: bool,
        /// Write to this file, and not to standard output
        #[arg(short, long, value_name = "FILE.svg")]
        output: Option<PathBuf>,
    },
    /// Run in real time, with the signaller's panel in a browser
    Serve {
        #[command(flatten)]
        place: Place,
        /// The address to listen on. Any but a loopback address needs a token
        #[arg(long, default_value_t = Ipv4Addr::LOCALHOST.into())]
        address: IpAddr,
        /// The port to listen on, or 0 for any free one
        #[arg(long, default_value_t = 8150)]
        port: u16,
        /// The secret that each request must carry. A random one is made if one is needed
        #[arg(long, env = "SIGNALBOX_TOKEN", hide_env_values = true)]
        token: Option<String>,
        /// A name under which browsers reach this machine. May be repeated
        #[arg(long, value_name = "NAME")]
        allow_host: Vec<String>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum TableFormat {
    Text,
    Yaml,
}

#[derive(Clone, Copy, ValueEnum)]
enum ReportFormat {
    Text,
    Json,
}

/// Whether all is well, or else a sentence for the user.
type Outcome = Result<bool, String>;

fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// A reader that has gone away, such as `head`, is no error.
fn printed(outcome: io::Result<bool>) -> Outcome {
    outcome.or_else(|error| {
        if error.kind() == io::ErrorKind::BrokenPipe { Ok(true) } else { Err(error.to_string()) }
    })
}

impl Place {
    fn station(&self) -> Result<Station, String> {
        let (station, notes) = Site::read_station(self.station.as_deref())?;
        for note in notes.lines(&station, self.all_notes) {
            tell(&format!("note: {note}"));
        }
        Ok(station)
    }

    fn site(&self) -> Result<Site, String> {
        let site = Site::new(self.station()?)?;
        let shown = if self.all_notes { usize::MAX } else { 5 };
        site.left_out.iter().take(shown).for_each(|note| tell(&format!("note: {note}")));
        if site.left_out.len() > shown {
            let more = site.left_out.len() - shown;
            tell(&format!("note: {more} more routes cannot be set; `--all-notes` lists them"));
        }
        Ok(site)
    }

    fn protect_from(&self, output: &Path) -> Result<(), String> {
        self.station.as_ref().map_or(Ok(()), |input| dectab_io::refuse_to_overwrite(input, output))
    }
}

fn read_text(path: &Path) -> Result<String, String> {
    let decoded = dectab_io::decode(&dectab_io::read(path)?, None);
    decoded.map(|own| own.text).map_err(|error| format!("{}: {error}", path.display()))
}

fn routes(place: &Place, is_extended: bool, format: TableFormat, compares: bool) -> Outcome {
    let station = place.station()?;
    let routes = station
        .routes(if is_extended { Reach::Extended } else { Reach::Simple })
        .map_err(|error| error.to_string())?;
    if compares {
        let comparison = comparison::compare(&station, &routes)?;
        printed(io::stdout().write_all(comparison.report.as_bytes()).map(|()| true))?;
        return Ok(comparison.agrees);
    }
    let out = BufWriter::new(io::stdout().lock());
    let written = match format {
        TableFormat::Text => route_table::text(&station, &routes, out),
        TableFormat::Yaml => route_table::yaml(&station, &routes, out),
    };
    printed(written.map(|()| true))
}

fn run(place: &Place, script: Option<&Path>, tells_why: bool, record: Option<&Path>) -> Outcome {
    let site = place.site()?;
    let text = script.map(read_text).transpose()?;
    let text = text.map(|text| if text.contains('\n') { text } else { text.replace('\r', "\n") });
    let create = |path: &Path| {
        place.protect_from(path)?;
        script.map_or(Ok(()), |script| dectab_io::refuse_to_overwrite(script, path))?;
        File::create(path).map_err(|error| format!("cannot write `{}`: {error}", path.display()))
    };
    let source = script.map_or("input".to_owned(), |path| path.display().to_string());
    let console =
        Console { site: &site, source, tells_why, record: record.map(create).transpose()? };
    let out = BufWriter::new(io::stdout().lock());
    if script.is_none() && io::stdin().is_terminal() {
        tell(&format!(
            "{}: each line takes one cycle, and `wait 2s` lets time pass. Try `help`.",
            site.station.name
        ));
    }
    printed(match text {
        Some(text) => console.run(text.as_bytes(), out),
        None => console.run(io::stdin().lock(), out),
    })
}

/// The script of a violation is all that goes to standard output then, so it can be saved.
fn verify(place: &Place, cycles: u64, seed: u64) -> Outcome {
    let site = Arc::new(place.site()?);
    if site.plan.routes.is_empty() {
        let lacking =
            if site.station.signals.is_empty() { "main signal" } else { "route that can be set" };
        let line = format!("there was nothing to check: the station has no {lacking}");
        return printed(writeln!(io::stdout(), "{line}").map(|()| true));
    }
    let mut passed = String::new();
    match verify::verify(&site, cycles, seed, |line| passed.extend([&line, "\n"])) {
        Ok(()) => printed(writeln!(io::stdout(), "{passed}no violation").map(|()| true)),
        Err(violation) => {
            tell(&format!(
                "violation: {}\nThis script replays it with `signalbox run --script`:",
                violation.for_people(&site)
            ));
            printed(write!(io::stdout(), "{}", violation.script()).map(|()| true)).map(|_| false)
        }
    }
}

fn check(
    place: &Place,
    rules: Option<&Path>,
    format: ReportFormat,
    output: Option<&Path>,
) -> Outcome {
    if let Some(path) = output {
        place.protect_from(path)?;
        rules.map_or(Ok(()), |rules| dectab_io::refuse_to_overwrite(rules, path))?;
        require_extension(path, "html")?;
    }
    let station = place.station()?;
    let text = rules.map(read_text).transpose()?;
    let name = rules.map_or("starter.rules".into(), Path::to_string_lossy);
    let text = text.as_deref().unwrap_or(regulations::STARTER_RULES);
    let check = |station: &Station| {
        regulations::check(station, text).map_err(|own| findings::mistakes(&own, &name, text))
    };
    let checked = check(&station)?;
    if checked.is_empty() {
        return Err(format!("`{name}` holds no rule: no sentence has `must`, `shall` or `should`"));
    }
    let report = match format {
        ReportFormat::Text => findings::text(&checked, &name),
        ReportFormat::Json if station.labels.is_empty() => findings::json(&checked),
        // Scripts get ids, in messages and paths too.
        ReportFormat::Json => {
            findings::json(&check(&Station { labels: HashMap::new(), ..station.clone() })?)
        }
    };
    if let Some(path) = output {
        let page = findings::html(&checked, &Drawing::new(&Site::without_routes(station))?);
        dectab_io::write(path, page.as_bytes())?;
    }
    printed(io::stdout().write_all(report.as_bytes()).map(|()| true))?;
    Ok(checked.iter().all(|rule| rule.outcome != regulations::Outcome::Failed))
}

fn draw(place: &Place, is_legend: bool, output: Option<&Path>) -> Outcome {
    if let Some(path) = output {
        place.protect_from(path)?;
        require_extension(path, "svg")?;
    }
    let svg = if is_legend {
        symbols::legend()
    } else {
        Drawing::new(&Site::without_routes(place.station()?))?.at_rest("")
    };
    match output {
        Some(path) => dectab_io::write(path, svg.as_bytes()).map(|()| true),
        None => printed(io::stdout().write_all(svg.as_bytes()).map(|()| true)),
    }
}

fn require_extension(path: &Path, wanted: &str) -> Result<(), String> {
    let is_wanted = path.extension().is_some_and(|own| own.eq_ignore_ascii_case(wanted));
    is_wanted.then_some(()).ok_or(format!("`{}` must end in `.{wanted}`", path.display()))
}

fn serve(place: &Place, access: Access) -> Outcome {
    let server = Server::bind(place.site()?, access)?;
    let _ = writeln!(io::stdout(), "The panel is at {}", server.url());
    server.run().map(|()| true)
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Routes { place, extended, format, compare } => {
            routes(&place, extended, format, compare)
        }
        Command::Run { place, script, why, record } => {
            run(&place, script.as_deref(), why, record.as_deref())
        }
        Command::Verify { place, cycles, seed } => verify(&place, cycles, seed),
        Command::Check { place, rules, format, output } => {
            check(&place, rules.as_deref(), format, output.as_deref())
        }
        Command::Draw { place, legend, output } => draw(&place, legend, output.as_deref()),
        Command::Serve { place, address, port, token, allow_host } => {
            serve(&place, Access { address: (address, port).into(), token, hosts: allow_host })
        }
    };
    ExitCode::from(outcome.map_or_else(
        |error| {
            tell(&format!("error: {error}"));
            2
        },
        |is_fine| u8::from(!is_fine),
    ))
}
