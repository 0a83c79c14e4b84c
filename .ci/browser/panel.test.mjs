// The signaller's panel, used as a signaller would. SCREENSHOT=FILE keeps a picture of it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { openPage, root } from "./browser.mjs";

async function serve(test, ...words) {
  const server = spawn(`${root}target/debug/signalbox`, ["serve", ...words], { stdio: ["ignore", "pipe", "inherit"] });
  test.after(() => server.kill("SIGKILL"));
  const [line] = await once(server.stdout, "data");
  return { server, url: line.toString().match(/http\S+/)[0] };
}

async function openPanel(test, url) {
  const { page, seen } = await openPage(test);
  await page.goto(url);
  await page.waitForSelector("body:not(.stale)");
  const symbol = (title) => page.locator(`g[aria-label="${title}"]`).first();
  return {
    page,
    seen,
    symbol,
    picture: (title) => symbol(title).locator(".look").innerHTML(),
    logged: (text) => page.locator("#log li", { hasText: text }).first().waitFor(),
    type: async (line) => {
      await page.fill("#line", line);
      await page.press("#line", "Enter");
    },
  };
}

test("a signaller sets a route, runs a train and asks why", async (test) => {
  const { url } = await serve(test, "--port=0");
  const { page, seen, symbol, picture, logged, type } = await openPanel(test, url);
  const [atRest, atStop, free] = await Promise.all(["point P1", "signal A", "section AW"].map(picture));

  await symbol("signal A").click();
  await symbol("goal E2.goal").click();
  await logged("point P1 -> Moving");
  const moving = await picture("point P1");
  assert.match(moving, /blinks/);
  assert.doesNotMatch(await picture("signal A"), /#3fb950/);
  await logged("signal A -> Clear");
  assert.equal(new Set([atRest, moving, await picture("point P1")]).size, 3);
  assert.match(await picture("signal A"), /fill="#3fb950"/);

  await symbol("signal F").click();
  await symbol("signal W2").click();
  await logged("rejected R F W2: in use by a route: section T2");

  await symbol("signal A").click({ button: "right" });
  await page.locator('[data-table="signal_head"] .names .chosen', { hasText: "clear" }).waitFor();
  assert.equal(await page.locator('[data-table="signal"] .names .last').innerText(), "clears");
  assert.equal(await page.locator('[data-table="proving"] .names .chosen').innerText(), "proven");
  assert.deepEqual(await page.locator('[data-table="signal"] .condition .live').allInnerTexts(), ["Clear", "Sound", "Clear"]);
  assert.match(await page.locator('[data-table="route"] th[title="is_proven"]').innerText(), /^it is proven/);

  await type("R E1 East; L P5; fault W4 faulty; I T4");
  await page.getByRole("button", { name: "Start train" }).click();
  await logged("train 1 enters S1");
  assert.match(await picture("point P1"), /#f85149/);
  assert.equal(await page.locator("#trains text").textContent(), "1");
  await logged("route A E2 -> Idle");
  assert.deepEqual([await picture("signal A"), await picture("section AW")], [atStop, free]);

  await symbol("point P3").click();
  await page.getByRole("button", { name: "Fault: forced" }).click();
  await page.locator('[data-table="switch_position"] .names .chosen', { hasText: "forced" }).waitFor();

  await type("T <img/src=x/onerror=alert(1)>");
  await logged("unknown element: <img/src=x/onerror=alert(1)>");

  const view = () => page.getAttribute("#plan svg", "viewBox");
  const views = [await view()];
  await page.mouse.move(700, 100);
  await page.mouse.wheel(0, -300);
  await page.waitForFunction((old) => document.querySelector("#plan svg").getAttribute("viewBox") !== old, views[0]);
  views.push(await view());
  await page.mouse.down();
  await page.mouse.move(600, 140, { steps: 4 });
  await page.mouse.up();
  assert.equal(new Set([...views, await view()]).size, 3);
  await page.click("#fit");
  assert.equal(await view(), views[0]);

  assert.deepEqual(seen.errors, []);
  assert.deepEqual(seen.requests.filter((own) => !own.startsWith(url)), []);
});

test("full protection shows overlaps and flanks, and its orders are in the menus", async (test) => {
  const { url } = await serve(test, "--port=0", "--protection=full");
  const { page, seen, symbol, picture, logged, type } = await openPanel(test, url);
  const press = (name) => page.getByRole("button", { name }).click();
  const protection = /#56d4dd/;

  await type("R A E2; fault W4 faulty; I T4");
  await logged("signal A -> Caution");
  for (const title of ["point P3", "signal W1", "signal W3"]) assert.match(await picture(title), protection, title);
  assert.doesNotMatch(await picture("section T2"), protection);
  await symbol("signal W3").click({ button: "right" });
  await page.locator("#why .note", { hasText: "signal W3 protects the flank of route A E2" }).waitFor();
  await symbol("signal A").click({ button: "right" });
  await page.locator('[data-table="signal_head"] .names .chosen', { hasText: "caution" }).waitFor();
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  await press("Start train");
  await logged("train 1 enters AW");
  await type("remove 1; fault AW occupied");
  await press("Emergency release");
  await logged("done E A");
  assert.match(await page.textContent("#latest"), /confirm the emergency release/);
  await press("Confirm release");
  await page.locator('[data-table="route_use"] .names .chosen', { hasText: "releasing" }).waitFor();
  await press("Call on");
  await logged("rejected K A");
  await type("protection basic");
  await logged("the protection cannot change");
  assert.deepEqual(seen.errors, []);
});

// A line with a signal every 100 m, which is many windows wide. The last has an awkward label.
function longLine(test, label) {
  const folder = mkdtempSync(`${tmpdir()}/panel`);
  test.after(() => rmSync(folder, { recursive: true }));
  const all = (element) => Array.from({ length: 60 }, (_, index) => element(index + 1)).join("");
  const signals = all((n) => `<signal id="sig${n}" name="${n === 60 ? label : `N${n}`}" pos="${n}00" dir="up" type="main"/>`);
  const detectors = all((n) => `<trainDetector id="d${n}" pos="${n}00"/>`);
  const ends = `<trackBegin id="b" pos="0"><openEnd id="w"/></trackBegin><trackEnd id="e" pos="6100"><openEnd id="o"/></trackEnd>`;
  writeFileSync(
    `${folder}/line.railml`,
    `<railml version="2.2"><infrastructure id="i"><tracks><track id="t"><trackTopology>${ends}</trackTopology><ocsElements>
     <signals>${signals}</signals><trainDetectionElements>${detectors}</trainDetectionElements></ocsElements></track></tracks></infrastructure></railml>`,
  );
  return `${folder}/line.railml`;
}

test("a large station opens readable, and is worked by overview, search and keys", async (test) => {
  const { url } = await serve(test, longLine(test, "Süd&lt;img/src=x/onerror=alert(1)&gt;"), "--port=0");
  const { page, seen, symbol, logged } = await openPanel(test, url);
  await page.setViewportSize({ width: 1440, height: 900 });
  const isSeen = async (locator) => {
    const { x } = await locator.boundingBox();
    return 0 <= x && x < 1440;
  };
  const heights = await page.locator(".label").evaluateAll((all) => all.map((own) => own.getBoundingClientRect().height));
  assert.ok(Math.min(...heights) >= 12, `${heights}`);

  assert.ok(!(await isSeen(symbol("signal N1"))));
  await page.click("#overview", { position: { x: 10, y: 40 } });
  assert.ok(await isSeen(symbol("signal N1")));
  for (let count = 0; count < 5; count++) await page.keyboard.press("ArrowRight");
  assert.ok(!(await isSeen(symbol("signal N1"))));

  const planHeight = async () => (await page.locator("#plan").boundingBox()).height;
  const unfolded = await planHeight();
  await page.press("#fold", "Enter");
  assert.ok((await planHeight()) > unfolded + 250 && !(await page.isVisible("#log")));

  const find = async (text) => {
    await page.keyboard.press("/");
    await page.keyboard.type(text);
    await page.keyboard.press("Enter");
  };
  await find("SIG59");
  assert.ok(await isSeen(symbol("signal N59")));
  await page.locator("#menus strong", { hasText: "signal N59" }).waitFor();
  await page.keyboard.press("Enter");
  await find("sud<");
  await page.keyboard.press("Enter");
  await page.locator("#latest", { hasText: /done R/ }).waitFor();
  await page.click("#fold");
  await logged("accepted R");
  assert.equal(await page.locator('#overview [stroke="#3fb950"]').count(), 1);

  await symbol("signal N1").focus();
  await page.keyboard.press("Tab");
  assert.ok(await isSeen(symbol("signal N2")));
  await find("nowhere");
  assert.match(await page.innerText("#found"), /No element/);
  assert.deepEqual(seen.errors, []);
});

test("the page shows that it is stale, and recovers by itself", async (test) => {
  const token = "--token=a-long-secret";
  const { server, url } = await serve(test, "--port=0", token);
  const { page, logged, type } = await openPanel(test, url);
  for (const [stop, start] of [
    [() => server.kill("SIGSTOP"), () => server.kill("SIGCONT")],
    [() => server.kill("SIGKILL"), () => serve(test, `--port=${new URL(url).port}`, token)],
  ]) {
    stop();
    await page.locator("#stale").waitFor({ state: "visible" });
    await type("T P1");
    await logged("not sent");
    await start();
    await page.locator("#stale").waitFor({ state: "hidden" });
  }
  await type("T P1");
  await logged("accepted T P1");
});
