//! `dectab render`

mod banner;
mod cells;
mod diagram;
mod html;
mod protocol;
mod snapshot;
mod svg;
mod text;
mod watch;

use std::path::{Path, PathBuf};

use dectab_core::review::Graph;

pub use self::watch::watch;
use crate::input::{self, Input, Understood};
use crate::{Choice, Fallible, Status, diagnostics};

pub fn run(paths: &[PathBuf], output: &Path, choice: &Choice) -> Fallible {
    let medium = Medium::of(output)?;
    let (text, status) = medium.render(&read(paths, output)?, choice)?;
    dectab_io::write(output, text.as_bytes()).map(|()| status)
}

fn read(paths: &[PathBuf], output: &Path) -> Fallible<Vec<Input>> {
    let read = |path: &PathBuf| {
        dectab_io::refuse_to_overwrite(path, output)?;
        Input::read(path)
    };
    input::files(paths)?.iter().map(read).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    Markdown,
    English,
    Page,
    Svg,
    Dot,
    Mermaid,
    PlantUml,
}

impl Medium {
    fn of(output: &Path) -> Fallible<Self> {
        match input::extension(output).as_str() {
            "md" | "markdown" => Ok(Self::Markdown),
            "txt" => Ok(Self::English),
            "html" | "htm" => Ok(Self::Page),
            "svg" => Ok(Self::Svg),
            "dot" | "gv" => Ok(Self::Dot),
            "mmd" | "mermaid" => Ok(Self::Mermaid),
            "puml" | "plantuml" => Ok(Self::PlantUml),
            _ => Err(format!(
                "`{}` must end in .txt, .md, .html, .svg, .dot, .mmd or .puml",
                output.display()
            )),
        }
    }

    /// Also shows the tables' findings on the terminal.
    fn render(self, sources: &[Input], choice: &Choice) -> Fallible<(String, Status)> {
        let tables = chosen_tables(sources, choice)?;
        let text = match self {
            Self::Markdown => tables.iter().map(markdown).collect::<Vec<_>>().join("\n"),
            Self::English => tables.iter().map(text::rules).collect::<Vec<_>>().join("\n\n"),
            Self::Page => html::page(&tables)?,
            Self::Svg => svg::draw(&machine(&tables)?),
            Self::Dot => diagram::dot(&machine(&tables)?),
            Self::Mermaid => diagram::mermaid(&machine(&tables)?),
            Self::PlantUml => diagram::plant_uml(&machine(&tables)?),
        };
        let has_findings = tables.iter().any(|table| !table.listing.findings.is_empty());
        Ok((text, Status::findings_if(has_findings)))
    }
}

fn chosen_tables<'a>(sources: &'a [Input], choice: &Choice) -> Fallible<Vec<Understood<'a>>> {
    let mut tables = Vec::new();
    for source in sources {
        for listing in
            source.document.listings.iter().filter(|listing| source.is_chosen(listing, choice))
        {
            tables.push(source.understood(listing)?);
            diagnostics::tell_findings(&source.document.file, listing);
        }
    }
    if tables.is_empty() {
        return Err(choice.table.as_ref().map_or("these paths hold no table".to_owned(), |name| {
            format!("these paths hold no table `{name}`")
        }));
    }
    Ok(tables)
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
