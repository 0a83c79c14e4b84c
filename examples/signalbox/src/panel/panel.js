// Shows what the server sends, and sends what the signaller asks for. The server draws every symbol.
const STALE_AFTER = 1200;
const LOG_LINES = 500;

const byId = (id) => document.getElementById(id);
const svg = document.querySelector("#plan svg");
const view = makeView(svg);
const overview = makeOverview(byId("overview"), view);
const trains = svg.appendChild(shape("g", { id: "trains" }));

function fold(isFolded) {
  document.body.classList.toggle("folded", isFolded);
  byId("fold").ariaExpanded = !isFolded;
  if (!isFolded) byId("log").scrollTop = byId("log").scrollHeight;
}
byId("fold").onclick = () => fold(!document.body.classList.contains("folded"));
fold(view.whole.height > svg.clientHeight);
view.open();

function element(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

function log(lines, className) {
  const list = byId("log");
  const isAtEnd = list.scrollHeight - list.scrollTop - list.clientHeight < 30;
  for (const line of lines) {
    const word = line.trim().split(/\s+/)[1];
    const isLoss = word === "device" && line.includes(" is lost: ");
    const kind = isLoss || /^(rejected|failed|ignored|refused|VIOLATION)/.test(word) ? "refusal" : /^(accepted|done|confirm|device)$/.test(word) ? "answer" : "";
    list.append(element("li", line, className ?? kind));
    // An answer must be seen while the log is folded away.
    if (className ?? kind) Object.assign(byId("latest"), { textContent: line, className: className ?? kind });
  }
  // An emergency release says "done" once it is asked for, which must not hide that it waits.
  const request = lines.findLast((line) => /^\s*\S+\s+confirm the /.test(line));
  if (request && byId("latest").className === "answer" && !/\sdone Y /i.test(byId("latest").textContent)) byId("latest").textContent = request;
  while (list.children.length > LOG_LINES) list.firstChild.remove();
  if (isAtEnd || className) list.scrollTop = list.scrollHeight;
}

async function send(line) {
  if (document.body.classList.contains("stale")) return log([`not sent, since the picture is stale: ${line}`], "refusal");
  try {
    const response = await fetch(`orders${location.search}`, { method: "POST", body: line, signal: AbortSignal.timeout(3000) });
    if (!response.ok) log([await response.text()], /^\s*(help|\?)\s*$/i.test(line) ? "answer" : "refusal");
  } catch {
    log([`the signal box did not confirm: ${line}`], "refusal");
  }
}

byId("order").onsubmit = (event) => {
  event.preventDefault();
  if (byId("line").value.trim()) send(byId("line").value);
  byId("line").value = "";
};

// The selected symbol, and the signal from which a route is about to be set.
let selected = null;
let start = null;
const shown = { menus: null, why: null };

function select(symbol, isStart) {
  for (const old of svg.querySelectorAll(".selected")) old.classList.remove("selected");
  for (const own of svg.querySelectorAll(`[data-symbol="${symbol?.dataset.symbol}"]`)) own.classList.add("selected");
  if (symbol !== selected) document.querySelector("aside").scrollTop = 0;
  selected = symbol;
  start = isStart && symbol?.dataset.reaches ? symbol : null;
  const goals = new Set(start?.dataset.reaches.split(" "));
  for (const goal of svg.querySelectorAll("[data-goal]")) goal.classList.toggle("reachable", goals.has(goal.dataset.goal));
  overview.mark(svg.querySelectorAll("g.reachable, g.selected"));
  byId("hint").textContent = start
    ? `Route from ${start.ariaLabel}: click a marked goal, or press Esc.`
    : "Click a signal and then a goal to set a route.";
  show({ menus: [], why: "" });
  inspect();
}

function show({ menus, why }) {
  byId("nothing").hidden = !!selected;
  byId("why-title").hidden = !why;
  if (shown.menus !== (shown.menus = JSON.stringify(menus))) byId("menus").replaceChildren(...menus.map(menuOf));
  if (shown.why === why) return;
  byId("why").innerHTML = shown.why = why;
  for (const scroll of byId("why").querySelectorAll(".scroll")) {
    const cell = scroll.querySelector("td.chosen");
    if (cell) scroll.scrollLeft = cell.offsetLeft + cell.offsetWidth - scroll.clientWidth + 2;
  }
}

function menuOf({ caption, orders, field }) {
  const button = (className) => ([label, line]) => {
    const onclick = () => {
      send(line);
      if (start && !line.startsWith("train")) select(selected, false);
    };
    return Object.assign(element("button", label, className), { title: line, onclick });
  };
  const menu = element("div", "");
  menu.append(element("strong", caption), ...orders.map(button("")), ...field.map(button("field")));
  return menu;
}

let inspected = null;
async function inspect() {
  const symbol = selected;
  if (!symbol || inspected === symbol) return;
  inspected = symbol;
  try {
    const response = await fetch(`symbols/${symbol.dataset.symbol}${location.search}`, { signal: AbortSignal.timeout(3000) });
    const answer = await response.json();
    if (symbol === selected) show(answer);
  } catch {
    // The next update asks again, and the stale mark shows if none comes.
  }
  inspected = null;
}

function symbolAt(event) {
  const hit = event.target.closest("[data-symbol]");
  return hit && byId(`s${hit.dataset.symbol}`);
}

function choose(symbol) {
  const isGoal = symbol?.classList.contains("reachable") || (symbol?.dataset.goal && !("reaches" in symbol.dataset));
  if (!start || !isGoal) return select(symbol, symbol !== start);
  send(`R ${start.dataset.goal} ${symbol.dataset.goal}`);
  select(start, false);
}

svg.onclick = (event) => view.wasDragged() || choose(symbolAt(event));
svg.oncontextmenu = (event) => {
  event.preventDefault();
  select(symbolAt(event), false);
};
for (const symbol of svg.querySelectorAll("g[data-symbol]")) {
  symbol.setAttribute("role", "button");
  symbol.tabIndex = 0;
}
// A route that has been begun stays so, since its goal may be what was looked for.
makeSearch(svg, (symbol) => {
  if (!start) select(symbol, false);
  view.show(symbol);
  symbol.focus({ preventScroll: true });
});
addEventListener("keydown", (event) => {
  if (event.key === "Escape") select(null, false);
  if (event.key === "Enter" && svg.contains(event.target)) choose(symbolAt(event));
});

let source = null;
let heardAt = -Infinity;
let triedAt = -Infinity;

function connect() {
  source?.close();
  triedAt = performance.now();
  source = new EventSource(`events${location.search}`);
  // The watchdog reconnects, so that each connection starts with a whole frame and a fresh log.
  source.onerror = () => source.close();
  let isFirst = true;
  source.onmessage = (event) => {
    const news = JSON.parse(event.data);
    if (news.edition !== document.body.dataset.edition) return location.reload();
    if (isFirst) for (const old of [byId("log"), byId("latest"), trains]) old.replaceChildren();
    isFirst = false;
    for (const [number, markup] of Object.entries(news.symbols)) {
      const symbol = byId(`s${number}`);
      symbol.lastChild.innerHTML = markup;
      overview.copy(symbol);
    }
    for (const [number, markup] of Object.entries(news.trains)) {
      (byId(`train${number}`) ?? trains.appendChild(shape("g", { id: `train${number}` }))).innerHTML = markup;
    }
    log(news.log);
    byId("clock").textContent = `${news.time} s${news.missed ? `, ${news.missed} cycles missed` : ""}`;
    heardAt = performance.now();
    document.body.classList.remove("stale");
    inspect();
  };
}

function watch() {
  // A browser has few connections to one server, so a hidden tab gives its own up.
  if (document.hidden) source?.close();
  const now = performance.now();
  if (now - heardAt < STALE_AFTER) return;
  document.body.classList.add("stale");
  const patience = source?.readyState === EventSource.CLOSED ? 500 : 5000;
  if (!document.hidden && now - triedAt > patience) connect();
}

select(null, false);
document.onvisibilitychange = watch;
setInterval(watch, 100);
watch();
