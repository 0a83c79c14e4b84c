// Which part of the plan is seen, and how large. A scale is pixels of the screen for one of the plan.
const READABLE = 1;
const LARGEST_FIT = 1.5;
const LARGEST = 8;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const pointIn = (svg, event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
const isTyping = (event) => event.target.matches("input") || event.ctrlKey || event.metaKey || event.altKey;

function middleOf(symbol) {
  const { x, y, width, height } = symbol.getBBox();
  return { x: x + width / 2, y: y + height / 2 };
}

function makeView(svg) {
  const box = svg.viewBox.baseVal;
  const whole = { width: box.width, height: box.height };
  const centre = { x: whole.width / 2, y: whole.height / 2 };
  const fitting = () => Math.min(svg.clientWidth / whole.width, svg.clientHeight / whole.height, LARGEST_FIT);
  let middle = centre;
  let scale = READABLE;

  function moveTo({ x, y }, wanted = scale) {
    if (!svg.clientWidth || !svg.clientHeight) return;
    scale = clamp(wanted, fitting() / 2, LARGEST);
    middle = { x: clamp(x, 0, whole.width), y: clamp(y, 0, whole.height) };
    const [width, height] = [svg.clientWidth / scale, svg.clientHeight / scale];
    Object.assign(box, { x: middle.x - width / 2, y: middle.y - height / 2, width, height });
    view.onmove(box);
  }

  // As near to `at` as shows no more than the plan, and never too small to read.
  function settle(at, wanted) {
    const own = Math.max(wanted, READABLE);
    const within = (value, seen, all) => (seen >= all ? all / 2 : clamp(value, seen / 2, all - seen / 2));
    moveTo({ x: within(at.x, svg.clientWidth / own, whole.width), y: within(at.y, svg.clientHeight / own, whole.height) }, own);
  }

  function zoom(factor, at = middle) {
    const wanted = clamp(scale * factor, fitting() / 2, LARGEST);
    moveTo({ x: at.x + ((middle.x - at.x) * scale) / wanted, y: at.y + ((middle.y - at.y) * scale) / wanted }, wanted);
  }

  // The middle of a plan may be empty, so it opens where the median name stands.
  function open() {
    const places = [...svg.querySelectorAll(".label")].map((label) => label.transform.baseVal[0].matrix);
    const median = (axis) => places.map((place) => place[axis]).sort((one, other) => one - other)[places.length >> 1] ?? 0;
    settle({ x: median("e"), y: median("f") }, fitting());
  }

  let press = null;
  let hasDragged = false;
  const show = (symbol) => settle(middleOf(symbol), scale);
  const view = { whole, moveTo, open, show, wasDragged: () => hasDragged, onmove() {} };

  new ResizeObserver(() => moveTo(middle)).observe(svg.parentElement);
  document.getElementById("zoom-in").onclick = () => zoom(1.4);
  document.getElementById("zoom-out").onclick = () => zoom(1 / 1.4);
  document.getElementById("fit").onclick = () => moveTo(centre, fitting());
  svg.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002)), pointIn(svg, event));
  };

  addEventListener("keydown", (event) => {
    if (isTyping(event) || event.target.closest("#messages, aside, #desk")) return;
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    const factor = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 }[event.key];
    if (step) moveTo({ x: middle.x + (step[0] * box.width) / 5, y: middle.y + (step[1] * box.height) / 5 });
    if (factor) zoom(factor);
  });
  // Tab must not lead out of sight. A listener on the plan itself would make that a stop too.
  addEventListener("focusin", ({ target }) => {
    if (!target.matches("g[data-symbol]:focus-visible")) return;
    const { x, y } = middleOf(target);
    if (Math.abs(x - middle.x) > box.width / 2 - 20 || Math.abs(y - middle.y) > box.height / 2 - 20) show(target);
  });

  svg.onpointerdown = (event) => {
    press = event.button === 0 ? { x: event.clientX, y: event.clientY, held: pointIn(svg, event) } : null;
    hasDragged = false;
  };
  addEventListener("pointerup", () => (press = null));
  addEventListener("pointermove", (event) => {
    if (!press) return;
    hasDragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > 4;
    if (!hasDragged) return;
    const at = pointIn(svg, event);
    moveTo({ x: middle.x + press.held.x - at.x, y: middle.y + press.held.y - at.y });
  });
  return view;
}
