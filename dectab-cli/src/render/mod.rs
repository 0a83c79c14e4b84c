//! `dectab render`

mod diagram;
mod html;
mod svg;

use std::path::{Path, PathBuf};

use dectab_core::review::Graph;

use crate::input::{self, Source, Table};
use crate::{Choice, Outcome, Status, diagnostics};

pub fn run(paths: &[PathBuf], output: &Path, choice: &Choice) -> Outcome {
    let mut sources = Vec::new();
    for path in input::files(paths)? {
        dectab_io::refuse_to_overwrite(&path, output)?;
        sources.push(Source::read(&path)?);
    }
    let mut tables = Vec::new();
    let mut status = Status::Fine;
    for source in &sources {
        for entry in source.document.entries.iter().filter(|entry| source.is_chosen(entry, choice))
        {
            tables.push(source.understood(entry)?);
            diagnostics::tell_findings(&source.document.file, entry);
            status = status.max(Status::findings_if(!entry.findings.is_empty()));
        }
    }
    if tables.is_empty() {
        return Err(choice.table.as_ref().map_or("these paths hold no table".to_owned(), |name| {
            format!("these paths hold no table `{name}`")
        }));
    }
    let text = match input::extension(output).as_str() {
        "md" | "markdown" => tables.iter().map(markdown).collect::<Vec<_>>().join("\n"),
        "html" | "htm" => html::page(&tables)?,
        "svg" => svg::draw(&machine(&tables)?),
        "dot" | "gv" => diagram::dot(&machine(&tables)?),
        "mmd" | "mermaid" => diagram::mermaid(&machine(&tables)?),
        "puml" | "plantuml" => diagram::plant_uml(&machine(&tables)?),
        _ => {
            return Err(format!(
                "`{}` must end in .md, .html, .svg, .dot, .mmd or .puml",
                output.display()
            ));
        }
    };
    dectab_io::write(output, text.as_bytes()).map(|()| status)
}

fn markdown(table: &Table) -> String {
    format!("## {}\n\n{}", dectab_core::review::prose(&table.title), table.reviewed.markdown())
}

struct Machine<'a> {
    table: &'a Table<'a>,
    graph: Graph,
}

impl<'a> Machine<'a> {
    fn of(table: &'a Table<'a>) -> Outcome<Option<Self>> {
        let graph = table
            .reviewed
            .graph()
            .map_err(|_| format!("`{}` is too hard to solve", table.title))?;
        Ok(graph.map(|graph| Self { table, graph }))
    }
}

fn machine<'a>(tables: &'a [Table<'a>]) -> Outcome<Machine<'a>> {
    let mut machines: Vec<Machine> =
        tables.iter().filter_map(|table| Machine::of(table).transpose()).collect::<Outcome<_>>()?;
    let titles: Vec<String> =
        machines.iter().map(|machine| format!("`{}`", machine.table.title)).collect();
    match machines.pop() {
        Some(only) if machines.is_empty() => Ok(only),
        Some(_) => Err(format!(
            "a diagram shows one machine, so choose one with `--table`: {}",
            titles.join(", ")
        )),
        None => {
            Err("only a state machine has a diagram: render other tables as .md or .html"
                .to_owned())
        }
    }
}
