//! The `dectab` command.
#![forbid(unsafe_code)]

mod cases;
mod check;
mod diagnostics;
mod diff;
mod edit;
mod explain;
mod export;
mod formula_guard;
mod import;
mod input;
mod label_field;
mod lsp;
mod output;
mod render;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand, ValueEnum};

/// Checks, formats, explains, compares and converts decision tables.
///
/// It reads `.dt` files, `.rs` files with inline tables, and folders of them. It exits with 0 if all
/// is well, 1 on findings or differences, and 2 if it could not do the job.
#[derive(Parser)]
#[command(name = "dectab", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report what the macro would report, and give advice
    Check {
        /// Files and folders
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        output: Output,
    },
    /// Align the cells of tables
    Fmt {
        /// Files and folders
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// Change nothing, and exit with 1 if a file is not aligned
        #[arg(long)]
        check: bool,
        /// Split and join the parts of tables, so that no line is wider than this
        #[arg(long, value_name = "N")]
        width: Option<usize>,
    },
    /// Move hidden columns, and add the missing ones with `?` for their actions
    Fix {
        /// The file to change
        file: PathBuf,
        #[command(flatten)]
        choice: Choice,
    },
    /// Show what a table does for some inputs, and why
    Explain {
        /// The table's file
        file: PathBuf,
        /// The inputs; leave some out to see the columns that are still possible
        #[arg(value_name = "STUB=VALUE")]
        inputs: Vec<String>,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        output: Output,
    },
    /// Show the cases whose outcome changed, or prove that none did
    Diff {
        /// The file before
        old: PathBuf,
        /// The file after
        new: PathBuf,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        output: Output,
    },
    /// List test inputs with their expected outcome
    Cases {
        /// The table's file
        file: PathBuf,
        #[command(flatten)]
        choice: Choice,
        #[command(flatten)]
        output: Output,
    },
    /// Write tables as rules in English or as a document, or a machine as a diagram
    Render {
        /// Files and folders
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// A .txt, .md or .html file, or for a machine a .svg, .dot, .mmd or .puml file
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        /// Keep running, and write OUT again on each save; an open .html page reloads itself
        #[arg(long)]
        watch: bool,
        #[command(flatten)]
        choice: Choice,
    },
    /// Serve an editor, as a language server on standard input and output
    Lsp {
        /// Changes nothing; some editors pass it
        #[arg(long = "stdio", hide = true)]
        _stdio: bool,
    },
    /// Read a spreadsheet or a DMN model
    Import {
        /// A .csv, .tsv, .xlsx, .xls, .ods or .dmn file
        #[arg(value_name = "IN")]
        input: PathBuf,
        /// A .dt file, or a .rs file for a module with types and a function for each table
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        hints: import::Hints,
    },
    /// Write tables as a spreadsheet, or as Structured Text for a PLC
    Export {
        /// The tables' file
        file: PathBuf,
        /// A .csv, .tsv, .xlsx or .st file
        #[arg(short, long, value_name = "OUT")]
        output: PathBuf,
        #[command(flatten)]
        choice: Choice,
    },
}

#[derive(clap::Args)]
struct Choice {
    /// One of several tables, by its name or the line where it starts
    #[arg(long, value_name = "NAME")]
    table: Option<String>,
}

#[derive(clap::Args)]
struct Output {
    /// For people or for scripts
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

/// How a command ended. The number is the exit code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Findings = 1,
    Failed = 2,
}

impl Status {
    fn findings_if(has_findings: bool) -> Self {
        if has_findings { Self::Findings } else { Self::Fine }
    }
}

/// The error is a sentence for the user.
type Fallible<T = Status> = Result<T, String>;

fn run(command: Command) -> Fallible {
    match command {
        Command::Check { paths, output } => check::run(&paths, output.format),
        Command::Fmt { paths, check, width } => edit::format(&paths, check, width),
        Command::Fix { file, choice } => edit::fix(&file, &choice),
        Command::Explain { file, inputs, choice, output } => {
            explain::run(&file, &inputs, &choice, output.format)
        }
        Command::Diff { old, new, choice, output } => diff::run(&old, &new, &choice, output.format),
        Command::Cases { file, choice, output } => cases::run(&file, &choice, output.format),
        Command::Render { paths, output, choice, watch } => {
            (if watch { render::watch } else { render::run })(&paths, &output, &choice)
        }
        Command::Lsp { .. } => lsp::run(),
        Command::Import { input, output, hints } => import::run(&input, &output, &hints),
        Command::Export { file, output, choice } => export::run(&file, &output, &choice),
    }
}

fn main() -> ExitCode {
    let status = run(Arguments::parse().command).unwrap_or_else(|error| diagnostics::fail(&error));
    ExitCode::from(status as u8)
}
