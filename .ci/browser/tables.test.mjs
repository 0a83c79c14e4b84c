// The page that `dectab render` writes.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage, root } from "./browser.mjs";

test("a reader sets the inputs and sees the column light up", async (test) => {
  const { page, seen } = await openPage(test);
  await page.goto(`file://${root}target/outside/tables.html`);
  const [gate, wagon] = [page.locator("#table-0"), page.locator("#table-1")];
  const set = (table, row, label) => table.locator("select").nth(row).selectOption({ label });
  const lit = (table) => table.locator("thead .chosen").allTextContents();
  const said = (table) => table.locator(".sentences p").allTextContents();

  await set(gate, 0, "Shut");
  await set(gate, 2, "yes");
  assert.deepEqual(await lit(gate), []);
  assert.equal(await gate.locator("output").textContent(), "Still possible: hold, <i>open</i>");
  assert.deepEqual(await said(gate), []);
  await set(gate, 1, "..80");
  assert.deepEqual(await lit(gate), ["<i>open</i>"]);
  assert.match(await gate.locator("th[scope=row]").nth(2).textContent(), /^says\("<script>alert\(1\)<\/script>/);
  const [sentence] = await said(gate);
  assert.match(sentence, /^When `self.gate` is Shut and `says\("<script>alert\(1\)<\/script>/);
  assert.match(sentence, /The result is 2\. Rule 1 \(hold\) comes first where it applies too\.$/);

  await set(wagon, 1, "NaN");
  await set(wagon, 3, "yes");
  await set(wagon, 4, "Some(_)");
  assert.deepEqual(await lit(wagon), ["2", "5"]);
  assert.equal((await said(wagon)).length, 2);

  const signal = page.locator("#table-2");
  for (const [name, label] of [["the signal", "Clear"], ["the lamp", "Faulty"]]) {
    await signal.getByLabel(name, { exact: true }).selectOption({ label });
  }
  assert.equal(await signal.locator(".label").first().textContent(), "the signal");
  assert.deepEqual(await said(signal), ["When the signal is not Faulty and the lamp is Faulty, then the signal becomes Faulty."]);
  await page.screenshot({ path: `${root}target/outside/tables.png`, fullPage: true });

  await gate.locator("button").click();
  assert.deepEqual(await lit(gate), []);
  assert.deepEqual(await said(gate), []);
  assert.deepEqual([seen.errors, seen.requests.length], [[], 1]);
});
