// The page under `dectab render --watch`, opened from a file with no server.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { openPage, root } from "./browser.mjs";

const door = (rows) => `#![dectab(machine(state = door, initial = Shut))]\n${rows}`;
const GAP = door(`
Shut   Open | door: Door as "the door"
y      n    | is_pushed as "it is <b>pushed</b>"
(..10) -    | wind: u8
============|===========
Open   Shut | door: Door
`);
const WHOLE = door(`
Shut   Open - | door: Door as "the door"
-      n    - | is_held
y      n    - | is_pushed as "it is <b>pushed</b>"
(..10) -    - | wind: u8
==============|===========
Open   Shut - | door: Door
`);

test("the page follows each save, and keeps the reader's place", async (test) => {
  const folder = mkdtempSync(join(tmpdir(), "dectab-"));
  const save = (name, text) => writeFileSync(join(folder, name), text);
  const shot = (name) => page.screenshot({ path: `${root}target/outside/${name}.png` });
  mkdirSync(`${root}target/outside`, { recursive: true });
  save("door.dt", "y n | half(\n");
  const out = join(folder, "tables #1 é.html");
  const watcher = spawn(`${root}target/debug/dectab`, ["render", folder, "-o", out, "--watch"]);
  test.after(() => {
    watcher.kill();
    rmSync(folder, { recursive: true });
  });
  let told = "";
  watcher.stderr.on("data", (text) => (told += text));
  while (!told.includes("watching")) await once(watcher.stderr, "data");

  const { page, seen } = await openPage(test);
  await page.goto(pathToFileURL(out).href);
  const stale = page.getByRole("alert");
  assert.match(await stale.textContent(), /^This page is out of date: .*door\.dt:1:11/s);

  save("door.dt", GAP);
  const missing = page.getByRole("table", { name: "Missing cases" });
  await missing.waitFor();
  await page.waitForLoadState();
  const rows = await missing.evaluate((table) => [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent)));
  assert.deepEqual(rows.map(([heading]) => heading), ["the door door: Door", "it is <b>pushed</b> is_pushed", "wind: u8"]);
  const cases = rows[0].slice(1).map((_, column) => rows.map((row) => row[column + 1]).join(" "));
  assert.deepEqual(cases.sort(), ["Open y -", "Shut - (10..)", "Shut n -"]);
  assert.deepEqual(await page.locator(".diagram text[font-weight]").allTextContents(), ["door", "→ Open", "Shut", "→ Shut", "Open"]);
  await shot("gap");

  save("route.dt", readFileSync(`${root}tables/interlocking/route.dt`));
  await page.locator("#table-1 .diagram svg").waitFor();
  await page.waitForLoadState();
  const gate = page.locator("#table-0");
  const pane = page.locator("#table-1 > .scroll").first();
  await gate.getByLabel("the door").selectOption({ label: "Shut" });
  await gate.getByLabel("pushed").selectOption({ label: "yes" });
  await gate.getByLabel("wind").selectOption({ label: "..10" });
  await pane.evaluate((pane) => (pane.scrollLeft = 300));
  await page.evaluate(() => scrollTo(0, 900));
  const top = async () => (await pane.boundingBox()).y;
  const place = await top();

  save("door.dt", WHOLE.replace("wind: u8", "wind(<i>"));
  await stale.waitFor();
  assert.match(await stale.textContent(), /wind\(<i>/);
  assert.equal(await missing.count(), 1);
  await shot("stale");

  save("door.dt", WHOLE);
  await gate.getByLabel("is_held").waitFor();
  await page.waitForLoadState();
  assert.equal(await page.locator(".finding:visible").count(), 0);
  assert.deepEqual(await gate.locator("thead .chosen").allTextContents(), ["1"]);
  assert.equal(await pane.evaluate((pane) => pane.scrollLeft), 300);
  assert.ok(Math.abs((await top()) - place) < 1, "the table stays put, though the banner above it has gone");

  // With nothing saved, the page asks again and stays.
  await page.evaluate(() => (window.isSame = true));
  for (let round = 0; round < 3; round++) await page.waitForRequest(/watch\.js/);
  assert.equal(await page.evaluate(() => window.isSame), true);
  assert.deepEqual([seen.errors, seen.requests.filter((url) => !url.startsWith("file:"))], [[], []]);
});
