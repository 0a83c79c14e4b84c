// The whole station in small: its rails in their live colours, and a frame around what is seen.
function shape(tag, attributes = {}) {
  const own = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) own.setAttribute(name, value);
  return own;
}

function makeOverview(svg, view) {
  const { width, height } = view.whole;
  svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  svg.style.setProperty("--shape", width / height);
  const rails = svg.appendChild(shape("g"));
  const marks = svg.appendChild(shape("path", { id: "marks" }));
  const frame = svg.appendChild(shape("rect", { id: "window" }));
  view.onmove = (box) => {
    for (const name of ["x", "y", "width", "height"]) frame.setAttribute(name, box[name]);
  };
  svg.onpointerdown = (event) => {
    svg.setPointerCapture(event.pointerId);
    view.moveTo(pointIn(svg, event));
  };
  svg.onpointermove = (event) => {
    if (svg.hasPointerCapture(event.pointerId)) view.moveTo(pointIn(svg, event));
  };

  const copies = new Map();
  return {
    copy(symbol) {
      if ("goal" in symbol.dataset) return;
      if (!copies.has(symbol)) copies.set(symbol, rails.appendChild(shape("g")));
      const thinner = (rail) => {
        const copy = rail.cloneNode();
        copy.setAttribute("stroke-width", rail.getAttribute("stroke-width") / 3);
        return copy;
      };
      copies.get(symbol).replaceChildren(...[...symbol.querySelectorAll(".rail path")].map(thinner));
    },
    // A dot for each, since the goals of a route may lie out of sight.
    mark(symbols) {
      marks.setAttribute("d", [...symbols].map(middleOf).map(({ x, y }) => `M${x} ${y}h0`).join(""));
    },
  };
}
