//! The command line.

use std::net::{IpAddr, Ipv4Addr};
use std::path::PathBuf;

use clap::{Parser, Subcommand, ValueEnum};
use interlocking::Protection;
use signalbox::verify::Hazard;
use signalbox::{USUAL_OVERLAP, script};

/// A railway signal box whose every decision is a table. It is not certified for a real railway.
///
/// It exits with 0 if all is well, 1 on violations, differences or bad lines, and 2 if it could not do the job.
#[derive(Parser)]
#[command(name = "signalbox", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(clap::Args)]
pub struct Place {
    /// A .bahn or railML file, or one of the built-in stations `ashby` (the default) and `junction`
    pub station: Option<PathBuf>,
    /// List each note on the station, and do not group those that are alike
    #[arg(long)]
    pub all_notes: bool,
}

#[derive(clap::Args)]
pub struct Safeguards {
    /// How much routes are protected. The default is `basic`, unless a script names its own
    #[arg(long, value_enum, ignore_case = true)]
    protection: Option<Level>,
    /// The length of an overlap under full protection. The default is 200
    #[arg(long, value_name = "METRES", value_parser = script::overlap_length)]
    overlap: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Level {
    /// A route locks its own sections and points
    Basic,
    /// With overlaps, flank protection, direction locking, more aspects and shunting routes
    Full,
}

impl Safeguards {
    /// It is `otherwise` as far as the flags are silent.
    pub fn protection(&self, otherwise: Protection) -> Result<Protection, String> {
        match (self.protection, self.overlap) {
            (Some(Level::Full), None) if otherwise.is_full() => Ok(otherwise),
            (Some(Level::Full), overlap) => {
                Ok(Protection::Full { overlap: overlap.unwrap_or(USUAL_OVERLAP) })
            }
            (_, Some(_)) => Err("`--overlap` needs `--protection full`".to_owned()),
            (Some(Level::Basic), None) => Ok(Protection::Basic),
            (None, None) => Ok(otherwise),
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the interlocking table
    Routes {
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        safeguards: Safeguards,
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
        #[command(flatten)]
        safeguards: Safeguards,
        /// Read the lines from this file
        #[arg(long, value_name = "FILE")]
        script: Option<PathBuf>,
        /// Print the table and column behind each change
        #[arg(long)]
        why: bool,
        /// Write a script that replays this run
        #[arg(long, value_name = "FILE")]
        record: Option<PathBuf>,
        /// Let the `.bahn` functions of this file control the field, in place of the tables
        #[arg(long, value_name = "FILE", conflicts_with = "why")]
        interlocker: Option<PathBuf>,
    },
    /// Look for a way to break the rules of safety
    Verify {
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        safeguards: Safeguards,
        /// The hazards to try. The default is all under full protection, and else none
        #[arg(long, value_enum, value_delimiter = ',')]
        hazards: Vec<Hazard>,
        /// How many random cycles to run, unless the station is small enough to explore in full
        #[arg(long, default_value_t = 1_000_000, value_parser = clap::value_parser!(u64).range(1..=100_000_000))]
        cycles: u64,
        /// The seed of the random cycles
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Verify the `.bahn` functions of this file, with random requests and trains
        #[arg(long, value_name = "FILE", conflicts_with = "hazards")]
        interlocker: Option<PathBuf>,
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
        /// Also write the track plan with the violations marked (.html), or the station and the
        /// rules as Datalog for clingo (.lp)
        #[arg(short, long, value_name = "FILE")]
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
        #[command(flatten)]
        safeguards: Safeguards,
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
        /// Drive the Modbus TCP devices of this file, and not the simulated field
        #[arg(long, value_name = "FILE")]
        wiring: Option<PathBuf>,
    },
    /// Write a wiring file to start from, which maps the elements to Modbus TCP devices
    Wiring {
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        safeguards: Safeguards,
        /// Write to this file, and not to standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// Replace that file, though it may have been edited
        #[arg(long, requires = "output")]
        force: bool,
    },
    /// Serve the simulated field as the devices of a wiring file, and take trains and faults from the console
    Field {
        #[command(flatten)]
        place: Place,
        #[command(flatten)]
        safeguards: Safeguards,
        /// The devices, and the protection unless that is given
        #[arg(long, value_name = "FILE")]
        wiring: PathBuf,
        /// Listen on the file's addresses even if they are not loopback. Whoever reaches them can set the coils
        #[arg(long)]
        allow_remote: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TableFormat {
    Text,
    Yaml,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ReportFormat {
    Text,
    Json,
}
