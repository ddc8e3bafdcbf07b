// Behaviour that any page can ask for with a data attribute.

document.addEventListener("keydown", (event) => {
  const typing = event.target.closest("input:not([type=checkbox]), textarea, select");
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
  if (event.target.matches("[data-print]")) window.print();
  if (event.target.matches("[data-tick-all]")) {
    for (const box of event.target.closest("table").querySelectorAll("tbody [type=checkbox]")) {
      box.checked = event.target.checked;
    }
  }
});

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm || event.target.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

window.addEventListener("DOMContentLoaded", () => {
  if (document.querySelector("[autofocus]")) return;
  const field =
    document.querySelector(".is-invalid") ??
    document.querySelector("[data-focus] :is(input:not([type=hidden]), select, textarea):enabled");
  (field?.tomselect ?? field)?.focus();
});
