//! `dectab render`

mod diagram;
mod html;
mod svg;
mod text;

use std::path::{Path, PathBuf};

use dectab_core::review::Graph;

use crate::input::{self, Input, Understood};
use crate::{Choice, Fallible, Status, diagnostics};

pub fn run(paths: &[PathBuf], output: &Path, choice: &Choice) -> Fallible {
    let mut sources = Vec::new();
    for path in input::files(paths)? {
        dectab_io::refuse_to_overwrite(&path, output)?;
        sources.push(Input::read(&path)?);
    }
    let mut tables = Vec::new();
    let mut status = Status::Fine;
    for source in &sources {
        for listing in
            source.document.listings.iter().filter(|listing| source.is_chosen(listing, choice))
        {
            tables.push(source.understood(listing)?);
            diagnostics::tell_findings(&source.document.file, listing);
            status = status.max(Status::findings_if(!listing.findings.is_empty()));
        }
    }
    if tables.is_empty() {
        return Err(choice.table.as_ref().map_or("these paths hold no table".to_owned(), |name| {
            format!("these paths hold no table `{name}`")
        }));
    }
    let text = match input::extension(output).as_str() {
        "md" | "markdown" => tables.iter().map(markdown).collect::<Vec<_>>().join("\n"),
        "txt" => tables.iter().map(text::rules).collect::<Vec<_>>().join("\n\n"),
        "html" | "htm" => html::page(&tables)?,
        "svg" => svg::draw(&machine(&tables)?),
        "dot" | "gv" => diagram::dot(&machine(&tables)?),
        "mmd" | "mermaid" => diagram::mermaid(&machine(&tables)?),
        "puml" | "plantuml" => diagram::plant_uml(&machine(&tables)?),
        _ => {
            return Err(format!(
                "`{}` must end in .txt, .md, .html, .svg, .dot, .mmd or .puml",
                output.display()
            ));
        }
    };
    dectab_io::write(output, text.as_bytes()).map(|()| status)
}

fn markdown(table: &Understood) -> String {
    format!("## {}\n\n{}", dectab_core::review::prose(&table.title), table.reviewed.markdown())
}

struct Diagram<'a> {
    table: &'a Understood<'a>,
    graph: Graph,
}

impl<'a> Diagram<'a> {
    fn of(table: &'a Understood<'a>) -> Fallible<Option<Self>> {
        let graph = table
            .reviewed
            .graph()
            .map_err(|_| format!("`{}` is too hard to solve", table.title))?;
        Ok(graph.map(|graph| Self { table, graph }))
    }
}

fn machine<'a>(tables: &'a [Understood<'a>]) -> Fallible<Diagram<'a>> {
    let mut machines: Vec<Diagram> = tables
        .iter()
        .filter_map(|table| Diagram::of(table).transpose())
        .collect::<Fallible<_>>()?;
    let titles: Vec<String> =
        machines.iter().map(|machine| format!("`{}`", machine.table.title)).collect();
    match machines.pop() {
        Some(only) if machines.is_empty() => Ok(only),
        Some(_) => Err(format!(
            "a diagram shows one machine, so choose one with `--table`: {}",
            titles.join(", ")
        )),
        None => {
            Err("only a state machine has a diagram: render other tables as .txt, .md or .html"
                .to_owned())
        }
    }
}
