// Pan and zoom. Returns a function that tells whether the last press was a drag.
function makeMovable(svg) {
  const box = svg.viewBox.baseVal;
  const whole = { x: box.x, y: box.y, width: box.width, height: box.height };
  const inPlan = (x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());
  const zoom = (factor, at = { x: box.x + box.width / 2, y: box.y + box.height / 2 }) => {
    factor = Math.min(Math.max(factor, 150 / box.width), (3 * whole.width) / box.width);
    box.x = at.x - (at.x - box.x) * factor;
    box.y = at.y - (at.y - box.y) * factor;
    box.width *= factor;
    box.height *= factor;
  };
  document.getElementById("zoom-in").onclick = () => zoom(1 / 1.4);
  document.getElementById("zoom-out").onclick = () => zoom(1.4);
  document.getElementById("fit").onclick = () => Object.assign(box, whole);
  svg.onwheel = (event) => {
    event.preventDefault();
    zoom(Math.exp(event.deltaY * (event.deltaMode ? 0.06 : 0.002)), inPlan(event.clientX, event.clientY));
  };

  let press = null;
  let hasDragged = false;
  svg.onpointerdown = (event) => {
    press = event.button === 0 ? { x: event.clientX, y: event.clientY, held: inPlan(event.clientX, event.clientY) } : null;
    hasDragged = false;
  };
  addEventListener("pointerup", () => (press = null));
  addEventListener("pointermove", (event) => {
    if (!press) return;
    hasDragged ||= Math.hypot(event.clientX - press.x, event.clientY - press.y) > 4;
    if (!hasDragged) return;
    const at = inPlan(event.clientX, event.clientY);
    box.x += press.held.x - at.x;
    box.y += press.held.y - at.y;
  });
  return () => hasDragged;
}
