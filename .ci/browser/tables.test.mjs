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

  await set(gate, 0, "Shut");
  await set(gate, 2, "yes");
  assert.deepEqual(await lit(gate), []);
  assert.equal(await gate.locator("output").textContent(), "Still possible: hold, <i>open</i>");
  await set(gate, 1, "..80");
  assert.deepEqual(await lit(gate), ["<i>open</i>"]);
  assert.match(await gate.locator("th[scope=row]").nth(2).textContent(), /^says\("<script>alert\(1\)<\/script>/);

  await set(wagon, 1, "NaN");
  await set(wagon, 3, "yes");
  await set(wagon, 4, "Some(_)");
  assert.deepEqual(await lit(wagon), ["2", "5"]);
  await page.screenshot({ path: `${root}target/outside/tables.png`, fullPage: true });

  await gate.locator("button").click();
  assert.deepEqual(await lit(gate), []);
  assert.deepEqual([seen.errors, seen.requests.length], [[], 1]);
});
