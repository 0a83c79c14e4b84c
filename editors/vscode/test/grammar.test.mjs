import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { colourRust, colourTables, read } from "./scopes.mjs";

const SCOPES = {
  cells: "meta.cell",
  stub: "meta.stub",
  label: "meta.label",
  divider: "punctuation.separator.divider",
  directive: "meta.directive",
  keyword: "keyword.control.directive",
  part: "keyword.control.part",
  options: "meta.options",
  prose: "comment.block.documentation.prose",
  comment: "comment.line",
};

// What the grammar finds in a line.
const found = (line) =>
  Object.fromEntries(Object.entries(SCOPES).map(([kind, scope]) => [kind, line.having(scope)]).filter(([, texts]) => texts.length));

// What a line of a formatted file holds. Its bar stands where that of its part's divider does.
function expected(lines, index) {
  const line = lines[index];
  const text = line.trim();
  const label = line.match(/ as (".*")$/)?.slice(1);
  if (!text) return {};
  if (text.startsWith("//")) return { comment: [text] };
  if (text.startsWith("#![")) return { options: [text] };
  if (text.startsWith("=")) return { divider: [text] };
  if (text === "@continue") return { part: [text] };
  if (text.startsWith("@")) return { directive: [text], keyword: [text.split(" ")[0]], ...(label && { label }) };
  if (/^[ )]/.test(line)) return { directive: [text] };
  if (!line.includes("|")) return { prose: [text] };
  const start = lines.lastIndexOf("@continue", index) + 1;
  const bar = lines.slice(start).find((line) => line.startsWith("=")).indexOf("|");
  const cells = line.slice(0, bar).match(/!?\((?:[^()]|\([^()]*\))*\)|"[^"]*"|\S+/g);
  return { cells, stub: [line.slice(bar + 1).trim()], ...(label && { label }) };
}

const files = readdirSync(new URL("../../../tables", import.meta.url), { recursive: true }).filter((name) => name.endsWith(".dt"));

test("every line of every file in tables/ has its scopes", () => {
  const kinds = new Set();
  for (const name of files) {
    const lines = colourTables(read(`../../tables/${name}`));
    const texts = lines.map((line) => line.text);
    lines.forEach((line, index) => {
      assert.deepEqual({ name, ...found(line) }, { name, ...expected(texts, index) });
      for (const kind in found(line)) kinds.add(kind);
    });
  }
  assert.deepEqual([...kinds].sort(), Object.keys(SCOPES).sort());
});

test("the same files keep their scopes between DecTabBegin and DecTabEnd", () => {
  const texts = files.map((name) => read(`../../tables/${name}`));
  const joined = colourTables(texts.map((text, index) => `DecTabBegin T${index}\n${text}\ndectabend T${index}`).join("\n"));
  const isMarker = (line) => line.having("keyword.control.section").length > 0;
  assert.deepEqual(joined.filter((line) => !isMarker(line)).map(found), texts.flatMap(colourTables).map(found));
  assert.deepEqual(joined.flatMap((line) => line.having("entity.name.section")), texts.flatMap((_, index) => [`T${index}`, `T${index}`]));
});

const having = (lines, scope) => lines.flatMap((line) => line.having(scope));

test("each kind of cell has its colour", () => {
  const lines = colourTables(`y N - – _ x ? -1 2.5 !Left a::B "a | b" !"//" '|' r#"q"|"# (A | B) yes| f(a | b) as u8 // c`);
  assert.deepEqual(having(lines, "constant.language"), ["y", "N"]);
  assert.deepEqual(having(lines, "comment.other.any"), ["-", "–", "_"]);
  assert.deepEqual(having(lines, "keyword.control.mark"), ["x"]);
  assert.deepEqual(having(lines, "invalid"), ["?"]);
  assert.deepEqual(having(lines, "constant.numeric"), ["-1", "2.5"]);
  assert.deepEqual(having(lines, "variable.other.enummember"), ["!Left", "a::B", "yes"]);
  assert.deepEqual(having(lines, "string"), ['"a | b"', '"//"', "'|'", 'r#"q"|"#']);
  assert.deepEqual(having(lines, "meta.stub"), ["f(a | b) as u8 // c"]);
  assert.deepEqual(having(lines, "comment.line"), ["// c"]);
  assert.deepEqual(having(lines, "meta.label"), []);
});

test("quotes and brackets in prose open nothing", () => {
  const prose = [`It's a 5" pipe (see https://example.org`, "@assumes nothing", "The rules"];
  const lines = colourTables(`\uFEFF${prose.join("\r\n")} // of a | b\r\n  /* y | a\n /* */ */\n  "//" - | prefix: &str`);
  assert.deepEqual(having(lines, SCOPES.prose), prose);
  assert.deepEqual(having(lines, "meta.cell"), ['"//"', "-"]);
});

test("a row goes on while a bracket is open, and ends at a semicolon", () => {
  const lines = colourTables("a b | @rule; y n | f(\n  x | y; z,\n) as \"long\"\n(A\n| B) - | c: C\n@assume a else return");
  assert.deepEqual(having(lines, "meta.cell"), ["a", "b", "y", "n", "(A", "| B)", "-"]);
  assert.deepEqual(having(lines, "keyword.other.rule"), ["@rule"]);
  assert.deepEqual(having(lines, "meta.label"), ['"long"']);
  assert.deepEqual(having(lines, SCOPES.keyword), ["@assume"]);
});

test("options have names and values", () => {
  const lines = colourTables('#![dectab(lazy, hit = "all",\n  machine(state = self.phase, terminal(Done)), trace = |c| log[0](c))]\nProse.');
  assert.deepEqual(having(lines, "entity.other.attribute-name"), ["lazy", "hit", "machine", "state", "terminal", "trace"]);
  assert.deepEqual(having(lines, "string"), ['"all"']);
  assert.deepEqual(having(lines, SCOPES.prose), ["Prose."]);
});

test("tables in Rust are coloured, and the Rust around them is left alone", () => {
  const lines = colourRust(`// dectab! { y | no; }
fn before() {
    let text = "dectab! { y | no; }";
    dectab!(file = "a.dt", trace = |c| log(c));
    let fee = dectab::dectab! {
        #![dectab(lazy)]
        (< 18) '}' | age
            .min(9): u8 as "the age";
        ===========|======
        x      -   | if a { b(); };
        @continue
        0 | -> u32;
        @never result == 0 if a
    };
}
fn after() {}`);
  assert.deepEqual(having(lines, "meta.cell"), ["(< 18)", "'}'", "x", "-", "0"]);
  assert.deepEqual(having(lines, "meta.stub"), ["age", '.min(9): u8 as "the age"', "if a { b(); }", "-> u32"]);
  assert.deepEqual(having(lines, "meta.directive"), ["@never result == 0 if a"]);
  assert.deepEqual(having(lines, "entity.name.function.rust"), ["before", "after"]);
});
