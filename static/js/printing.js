document.querySelector("[data-print]").addEventListener("click", () => window.print());

document.querySelector("[data-back]").addEventListener("click", (event) => {
  if (history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

if (new URLSearchParams(location.search).has("print")) {
  window.addEventListener("load", () => window.print());
}
