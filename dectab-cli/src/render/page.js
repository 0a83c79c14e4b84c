"use strict";
// The first two cells of each row are its stub and its input.
const FIRST = 2;

// Whether a cell matches the input of its row: true, false, or null if that is still open.
function matches(cell, input) {
  if (!cell.dataset.runs) return true;
  const runs = JSON.parse(cell.dataset.runs);
  const holds = (value) => runs.some(([start, end]) => start <= value && value < end);
  if (input.value !== "") return holds(Number(input.value));
  return [...input.options].slice(1).every((option) => holds(Number(option.value))) || null;
}

function update(section) {
  const hitsAll = section.dataset.hit === "all";
  const rows = [...section.querySelectorAll(".rules tr")];
  const conditions = [...section.querySelectorAll(".conditions tr")];
  const inputs = conditions.map((row) => row.querySelector("select"));
  const headings = [...rows[0].cells].slice(FIRST);

  // No column fires after a final one: any first match, or one that leaves the table.
  let isSettled = false;
  let mayBeSettled = false;
  const states = headings.map((heading, column) => {
    const answers = conditions.map((row, index) => {
      const cell = row.cells[FIRST + column];
      const answer = matches(cell, inputs[index]);
      cell.classList.toggle("fails", answer === false);
      return answer;
    });
    if (isSettled || answers.includes(false)) return "out";
    const state = mayBeSettled || answers.includes(null) ? "possible" : "chosen";
    mayBeSettled ||= "final" in heading.dataset;
    isSettled = "final" in heading.dataset && !answers.includes(null);
    return state;
  });
  // Leaving the table drops the results of the columns that fired before.
  const deeds = (heading) => (hitsAll && isSettled ? heading.dataset.acts : heading.dataset.does);

  for (const row of rows) {
    states.forEach((state, column) => {
      for (const name of ["out", "chosen"]) row.cells[FIRST + column].classList.toggle(name, state === name);
    });
  }
  const those = (state) => headings.filter((_, column) => states[column] === state);
  const lines = those("chosen").map(
    (heading) => `Column ${heading.textContent} ${hitsAll ? "fires" : "is chosen"}: ${deeds(heading) || "no action"}`,
  );
  if (those("possible").length) lines.push(`Still possible: ${those("possible").map((heading) => heading.textContent).join(", ")}`);
  section.querySelector("output").textContent = lines.join("\n") || "No column matches.";
  const sentence = (heading) => Object.assign(document.createElement("p"), { textContent: heading.title });
  section.querySelector(".sentences").replaceChildren(...those("chosen").map(sentence));
}

for (const section of document.querySelectorAll("section")) {
  section.addEventListener("change", () => update(section));
  section.querySelector("button").addEventListener("click", () => {
    for (const input of section.querySelectorAll("select")) input.value = "";
    update(section);
  });
  update(section);
}
