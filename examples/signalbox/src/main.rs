//! The `signalbox` program.
#![forbid(unsafe_code)]

mod arguments;
mod place;
mod terminal;

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Parser, ValueEnum};
use interlocking::Protection;
use signalbox::console::Console;
use signalbox::drawing::Drawing;
use signalbox::hardware::{self, Simulator, Wiring};
use signalbox::panel::{Access, Server};
use signalbox::verify::{Effort, Hazard, Violation};
use signalbox::{Site, comparison, findings, route_table, script, symbols, verify};
use station::{Reach, Station};

use arguments::{Arguments, Command, Place, ReportFormat, Safeguards, TableFormat};
use terminal::{Outcome, printed, read_lines, read_text, require_extension, tell};

fn routes(
    place: &Place,
    safeguards: &Safeguards,
    is_extended: bool,
    format: TableFormat,
    compares: bool,
) -> Outcome {
    let protection = safeguards.protection(Protection::Basic)?;
    if is_extended && protection.is_full() {
        return Err(
            "an extended route has no protection of its own; leave `--extended` out".to_owned()
        );
    }
    let site = (!is_extended).then(|| place.site(protection)).transpose()?;
    let station = site.as_ref().map_or_else(|| place.station(), |site| Ok(site.station.clone()))?;
    let site = site.filter(|_| protection.is_full());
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
        TableFormat::Text => route_table::text(&station, site.as_ref(), &routes, out),
        TableFormat::Yaml => route_table::yaml(&station, site.as_ref(), &routes, out),
    };
    printed(written.map(|()| true))
}

fn run(
    place: &Place,
    safeguards: &Safeguards,
    script: Option<&Path>,
    tells_why: bool,
    record: Option<&Path>,
    functions: Option<&Path>,
) -> Outcome {
    let text = script.map(read_lines).transpose()?;
    let named =
        text.iter().flat_map(|text| text.lines()).find_map(script::protection_of).transpose()?;
    let protection = safeguards.protection(named.unwrap_or(Protection::Basic))?;
    let interlocker = functions.map(|path| place.interlocker(path, protection)).transpose()?;
    let site = match &interlocker {
        Some(interlocker) => &interlocker.site,
        None => &place.site(protection)?,
    };
    let create = |path: &Path| {
        place.protect_from(path)?;
        script
            .iter()
            .chain(&functions)
            .try_for_each(|input| dectab_io::refuse_to_overwrite(input, path))?;
        File::create(path).map_err(|error| format!("cannot write `{}`: {error}", path.display()))
    };
    let source = script.map_or("input".to_owned(), |path| path.display().to_string());
    let console = Console { site, source, tells_why, record: record.map(create).transpose()? };
    let out = BufWriter::new(io::stdout().lock());
    if script.is_none() && io::stdin().is_terminal() {
        tell(&format!(
            "{}: each line takes one cycle, and `wait 2s` lets time pass. Try `help`.",
            site.station.name
        ));
    }
    let input: Box<dyn BufRead> = match &text {
        Some(text) => Box::new(text.as_bytes()),
        None => Box::new(io::stdin().lock()),
    };
    printed(match &interlocker {
        Some(interlocker) => interlocker.run(console, input, out),
        None => console.run(input, out),
    })
}

fn verify(place: &Place, safeguards: &Safeguards, mut effort: Effort) -> Outcome {
    let site = Arc::new(place.site(safeguards.protection(Protection::Basic)?)?);
    if site.plan.protection.is_full() && effort.hazards.is_empty() {
        effort.hazards = Hazard::value_variants().to_vec();
    }
    if site.plan.routes.is_empty() {
        let lacking =
            if site.station.signals.is_empty() { "main signal" } else { "route that can be set" };
        let line = format!("there was nothing to check: the station has no {lacking}");
        return printed(writeln!(io::stdout(), "{line}").map(|()| true));
    }
    let passed = verify::verify(&site, &effort, tell);
    verdict(
        passed.map(|parts| format!("{}\nno violation", parts.join("\n"))),
        &site,
        &place.as_argument(),
    )
}

fn verify_functions(
    place: &Place,
    safeguards: &Safeguards,
    effort: &Effort,
    path: &Path,
) -> Outcome {
    let interlocker = place.interlocker(path, safeguards.protection(Protection::Basic)?)?;
    let flag = format!("{}--interlocker {} ", place.as_argument(), path.display());
    verdict(verify::requests::verify(&interlocker, effort, tell), &interlocker.site, &flag)
}

/// The script of a violation is all that goes to standard output then, so it can be saved.
fn verdict(passed: Result<String, Violation>, site: &Site, flags: &str) -> Outcome {
    match passed {
        Ok(lines) => printed(writeln!(io::stdout(), "{lines}").map(|()| true)),
        Err(violation) => {
            tell(&format!(
                "violation: {}\nThis script replays it with `signalbox run {flags}--script`:",
                violation.for_people(site)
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
        require_extension(path, "html")
            .or_else(|_| require_extension(path, "lp"))
            .map_err(|_| format!("`{}` must end in `.html` or `.lp`", path.display()))?;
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
        let content = if require_extension(path, "lp").is_ok() {
            regulations::datalog(&station, text)
                .map_err(|cause| format!("`{name}` cannot be written as Datalog: {cause}"))?
        } else {
            findings::html(&checked, &Drawing::new(&Site::without_routes(station))?)
        };
        dectab_io::write(path, content.as_bytes())?;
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

fn serve(place: &Place, safeguards: &Safeguards, access: Access, wiring: Option<&Path>) -> Outcome {
    let site = place.site(safeguards.protection(Protection::Basic)?)?;
    let read = |path: &Path| Wiring::read(&read_lines(path)?, &path.to_string_lossy(), &site);
    let wiring = wiring.map(read).transpose()?;
    let server = Server::bind(site, access)?;
    let _ = writeln!(io::stdout(), "The panel is at {}", server.url());
    server.run(wiring).map(|()| true)
}

fn wiring(place: &Place, safeguards: &Safeguards, output: Option<&Path>, force: bool) -> Outcome {
    let text = hardware::starter(&place.site(safeguards.protection(Protection::Basic)?)?);
    let Some(path) = output else {
        return printed(io::stdout().write_all(text.as_bytes()).map(|()| true));
    };
    place.protect_from(path)?;
    let holds_other_text = || !read_text(path).is_ok_and(|old| old.is_empty() || old == text);
    if !force && path.is_file() && holds_other_text() {
        return Err(format!(
            "`{}` exists, and may have been edited; `--force` replaces it",
            path.display()
        ));
    }
    dectab_io::write(path, text.as_bytes()).map(|()| true)
}

fn field(place: &Place, safeguards: &Safeguards, path: &Path, allows_remote: bool) -> Outcome {
    let text = read_lines(path)?;
    let named = hardware::protection_of(&text).unwrap_or(Protection::Basic);
    let site = place.site(safeguards.protection(named)?)?;
    let wiring = Wiring::read(&text, &path.to_string_lossy(), &site)?;
    Simulator::bind(site, wiring, allows_remote)?.run(BufReader::new(io::stdin()), io::stdout());
    Ok(true)
}

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Routes { place, safeguards, extended, format, compare } => {
            routes(&place, &safeguards, extended, format, compare)
        }
        Command::Run { place, safeguards, script, why, record, interlocker } => run(
            &place,
            &safeguards,
            script.as_deref(),
            why,
            record.as_deref(),
            interlocker.as_deref(),
        ),
        Command::Verify { place, safeguards, hazards, cycles, seed, interlocker } => {
            let effort = Effort { cycles, seed, hazards };
            match interlocker {
                Some(path) => verify_functions(&place, &safeguards, &effort, &path),
                None => verify(&place, &safeguards, effort),
            }
        }
        Command::Check { place, rules, format, output } => {
            check(&place, rules.as_deref(), format, output.as_deref())
        }
        Command::Draw { place, legend, output } => draw(&place, legend, output.as_deref()),
        Command::Serve { place, safeguards, address, port, token, allow_host, wiring } => serve(
            &place,
            &safeguards,
            Access { address: (address, port).into(), token, hosts: allow_host },
            wiring.as_deref(),
        ),
        Command::Wiring { place, safeguards, output, force } => {
            wiring(&place, &safeguards, output.as_deref(), force)
        }
        Command::Field { place, safeguards, wiring, allow_remote } => {
            field(&place, &safeguards, &wiring, allow_remote)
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
