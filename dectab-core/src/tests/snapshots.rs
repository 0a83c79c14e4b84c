//! One expansion of each plan, in `snapshots/`. `SNAPSHOTS=overwrite cargo test` rewrites them.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;

use super::checked;
use crate::plan::{self, Batch, Selector};

fn selector_name(selector: &Selector) -> &'static str {
    match selector {
        Selector::Direct(_) => "direct",
        Selector::Sliced(_) => "sliced",
        Selector::Logic(_) => "logic",
        Selector::Switches(_) => "switches",
        Selector::Masks(_) => "masks",
        Selector::Chain(_) => "chain",
        Selector::Tree(_) => "tree",
        Selector::Scan(..) => "scan",
        Selector::Lazy(_) => "lazy",
    }
}

/// The plan of `table`, and its expansion as rustfmt would lay it out.
fn snapshot(table: &str) -> String {
    let checked = checked(table);
    assert_eq!(checked.messages(), "");
    let plan = plan::plan(checked.table(), &checked.deferred);
    let is_lookup = |batch: &Batch| matches!(batch, Batch::Lookup(_));
    let actions = if plan.schedule.batches.iter().all(is_lookup) { "lookups" } else { "match" };
    let mut text = format!("// selector: {}, actions: {actions}\n", selector_name(&plan.selector));

    let tokens: TokenStream = table.parse().unwrap();
    let block = crate::dectab(quote!(dectab #tokens));
    let pretty = prettyplease::unparse(&syn::parse_quote!(fn table() #block));
    // The prefixes only keep names apart from the user's.
    let shown = pretty.replace("dectab::__private::", "").replace("__dectab_", "");
    write!(text, "{}", prettyplease::unparse(&syn::parse_file(&shown).unwrap())).unwrap();
    text
}

#[test]
fn each_plan_expands_as_its_snapshot_shows() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("snapshots");
    let mut all = String::new();
    for path in fs::read_dir(folder).unwrap().map(|file| file.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "dt") {
            let actual = snapshot(&fs::read_to_string(&path).unwrap());
            let path = path.with_extension("rs");
            if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
                fs::write(&path, &actual).unwrap();
            }
            let expected = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
            assert!(actual == expected, "{} should be:\n{actual}", path.display());
            all += &actual;
        }
    }
    for selector in
        ["direct", "sliced", "logic", "switches", "masks", "chain", "tree", "scan", "lazy"]
    {
        assert!(all.contains(&format!("selector: {selector},")), "no snapshot shows `{selector}`");
    }
}
