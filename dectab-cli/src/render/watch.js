"use strict";
// Reloads the page when `dectab render --watch` has written another, and keeps the reader's place.
{
  const { version, news } = document.currentScript.dataset;
  const stale = Object.assign(document.createElement("pre"), { className: "finding stale", role: "alert", hidden: true });
  document.body.append(stale);

  // Rows and tables come and go, so things are known by their names, and only then by their order.
  const named = (selector, nameOf) => {
    const counts = new Map();
    return [...document.querySelectorAll(selector)].map((element) => {
      const name = `${element.closest("section").querySelector("h2").textContent}\n${nameOf(element)}`;
      counts.set(name, (counts.get(name) ?? 0) + 1);
      return [`${name}\n${counts.get(name)}`, element];
    });
  };
  const inputs = named("select", (input) => input.getAttribute("aria-label"));
  const panes = named("section > .scroll", (pane) => pane.className);
  const landmarks = [...named("section", () => ""), ...panes];
  const top = (element) => element.getBoundingClientRect().top;
  const noted = (elements, read) => new Map(elements.map(([name, element]) => [name, read(element)]));

  const before = history.state;
  let promised = before?.promised;
  if (before) {
    for (const [name, input] of inputs) {
      input.selectedIndex = Math.max(0, [...input.options].findIndex((option) => option.text === before.inputs.get(name)));
    }
    document.querySelectorAll("section").forEach(update);
    for (const [name, pane] of panes) pane.scrollLeft = before.panes.get(name) ?? 0;
    // What stands above may have grown or shrunk, so the nearest landmark above keeps its place.
    const passed = landmarks.filter(([name]) => before.tops.get(name) <= 0);
    const [name, landmark] = passed.sort(([, a], [, b]) => top(b) - top(a))[0] ?? [];
    scrollTo(before.x, landmark ? scrollY + top(landmark) - before.tops.get(name) : before.y);
    history.replaceState(null, "");
  }

  window.dectabNews = (newest) => {
    const text = newest.problem ? `This page is out of date: ${newest.problem}` : "";
    if (stale.textContent !== text) stale.textContent = text;
    stale.hidden = !text;
    // If a reload did not bring the version that was promised, another will not either.
    if (newest.version === version) promised = null;
    else if (newest.version !== promised) reload(newest.version);
  };

  const reload = (newest) => {
    promised = newest;
    history.scrollRestoration = "manual";
    history.replaceState(
      {
        promised,
        x: scrollX,
        y: scrollY,
        tops: noted(landmarks, top),
        inputs: noted(inputs, (input) => input.selectedOptions[0].text),
        panes: noted(panes, (pane) => pane.scrollLeft),
      },
      "",
    );
    location.reload();
  };

  const ask = () => {
    const script = document.createElement("script");
    script.src = `${encodeURIComponent(news)}?${Date.now()}`;
    script.onload = script.onerror = () => {
      script.remove();
      setTimeout(ask, 250);
    };
    document.head.append(script);
  };
  addEventListener("load", () => {
    history.scrollRestoration = "auto";
    ask();
  });
}
