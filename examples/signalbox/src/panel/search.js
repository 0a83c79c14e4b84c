// Finds an element by a part of its label or id, whatever the case and accents.
const MOST_FOUND = 12;

const plain = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replace(/\s+/g, " ").trim();

// One entry for each element. A section has many symbols, and the one that bears its name is taken.
function entriesOf(svg) {
  const named = [...svg.querySelectorAll(".label")].map((label) => svg.getElementById(`s${label.dataset.symbol}`));
  const entries = new Map();
  for (const symbol of [...named, ...svg.querySelectorAll("g[data-names]")]) {
    for (const [kind, label, id] of JSON.parse(symbol.dataset.names)) {
      const key = `${kind} ${id}`;
      if (!entries.has(key)) entries.set(key, { symbol, kind, label, id, texts: [label, id, `${kind} ${label}`].map(plain) });
    }
  }
  return [...entries.values()];
}

// Whole names come first, then those that begin so, and then the rest.
function matches(entries, typed) {
  const wanted = plain(typed);
  const ranks = [
    ({ label, id }) => label === typed || id === typed,
    ({ texts }) => texts.includes(wanted),
    ({ texts }) => texts.slice(0, 2).some((text) => text.startsWith(wanted)),
    ({ texts }) => texts.slice(0, 2).some((text) => text.includes(wanted)),
    ({ texts }) => texts[2].startsWith(wanted),
  ];
  return wanted ? [...new Set(ranks.flatMap((rank) => entries.filter(rank)))] : [];
}

function makeSearch(svg, onfound) {
  const input = document.getElementById("search");
  const list = document.getElementById("found");
  let entries = null;
  let found = [];
  let current = 0;

  function point(index) {
    current = index;
    found.forEach((_, own) => (list.children[own].ariaSelected = own === index));
    input.setAttribute("aria-activedescendant", found.length ? `found${index}` : "");
  }

  function option({ symbol, kind, label, id }, index) {
    const item = Object.assign(element("li", `${kind} ${label} `), { id: `found${index}`, role: "option" });
    if (id !== label) item.append(element("small", id));
    item.onmousedown = (event) => {
      event.preventDefault();
      onfound(symbol);
    };
    return item;
  }

  function setOpen(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = isOpen;
  }

  input.oninput = input.onfocus = () => {
    const all = matches((entries ??= entriesOf(svg)), input.value.trim());
    found = all.slice(0, MOST_FOUND);
    list.replaceChildren(...found.map(option));
    if (!all.length) list.append(element("li", "No element has that name."));
    if (all.length > MOST_FOUND) list.append(element("li", `and ${all.length - MOST_FOUND} more`));
    setOpen(input.value.trim() !== "");
    point(0);
  };
  input.onblur = () => setOpen(false);
  input.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (event.key === "Escape") input.blur();
    else if (event.key === "Enter" && found.length) onfound(found[current].symbol);
    else if (step !== undefined && found.length) point((current + step) % found.length);
    else return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || isTyping(event)) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
