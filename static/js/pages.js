// Behaviour that any page can ask for with a data attribute.

document.addEventListener("keydown", (event) => {
  const typing = event.target.closest("input:not([type=checkbox]), textarea, select")
    && !(event.target.id === "scan" && event.target.value === "");
  if (event.key === "/" && !typing && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    document.getElementById("serial-bar")?.select();
  }
  if (event.key === "Escape") closeMenus();
});

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu !== except) menu.open = false;
  }
}

document.addEventListener("click", (event) => {
  closeMenus(event.target.closest("details.menu"));

  if (event.target.matches("[data-tick-all]")) {
    for (const box of event.target.closest("table").querySelectorAll("tbody [type=checkbox]")) {
      box.checked = event.target.checked;
    }
  }
});

// Shift with a click ticks all rows since the last one ticked.
let lastTicked;
document.addEventListener("click", (event) => {
  if (!event.target.matches("tbody [type=checkbox]")) return;
  const boxes = [...event.target.closest("table").querySelectorAll("tbody [type=checkbox]")];
  const ends = [boxes.indexOf(lastTicked), boxes.indexOf(event.target)].sort((a, b) => a - b);
  if (event.shiftKey && ends[0] >= 0) {
    for (const box of boxes.slice(ends[0], ends[1] + 1)) box.checked = event.target.checked;
  }
  lastTicked = event.target;
});

document.addEventListener("submit", (event) => {
  const { confirm: question, confirmFrom } = { ...event.target.dataset, ...event.submitter?.dataset };
  // With too few rows ticked there is nothing to confirm, and the answer says so.
  if (event.target.querySelectorAll("tbody :checked").length < Number(confirmFrom ?? 0)) return;
  const filledIn = question?.replace(/\{(\w+)\}/g, (_, name) => event.target.elements[name].value);
  if (question && !window.confirm(filledIn)) event.preventDefault();
});

// In the scan box, the arrow keys mark a choice without taking the focus from the scanner.
document.getElementById("scan")?.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const choices = [...event.target.form.querySelectorAll("[type=radio]:enabled")];
  const next = choices[choices.findIndex((choice) => choice.checked) + step];
  if (next) next.checked = true;
});

// A scanner ends each barcode with Enter, which must not send a form that asks for several.
for (const input of document.querySelectorAll("[data-enter-moves-on]")) {
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const controls = [...input.form.querySelectorAll("input:not([type=hidden]), button")];
    controls[controls.indexOf(input) + 1].focus();
  });
}

for (const input of document.querySelectorAll("[data-shown-if-ticked]")) {
  const box = input.form.querySelector(`[type=checkbox][value="${input.name}"]`);
  const follow = () => (document.getElementById(`div_id_${input.name}`).hidden = !box.checked);
  box.addEventListener("change", follow);
  follow();
}

window.addEventListener("DOMContentLoaded", () => {
  if (document.querySelector("[autofocus]")) return;
  const field =
    document.querySelector(".is-invalid") ??
    document.getElementById(new URLSearchParams(location.search).get("focus")) ??
    document.querySelector("[data-focus] :is(input:not([type=hidden]), select, textarea):enabled");
  (field?.tomselect ?? field)?.focus();
});

for (const input of document.querySelectorAll("[data-largest]")) {
  input.addEventListener("change", () => {
    const size = [...input.files].reduce((sum, file) => sum + file.size, 0);
    const tooMuch = size > Number(input.dataset.largest) || input.files.length > 100;
    input.setCustomValidity(tooMuch ? input.dataset.tooLarge : "");
  });
}
