document.querySelector("[data-print]").addEventListener("click", () => window.print());

document.querySelector("[data-back]").addEventListener("click", (event) => {
  if (history.length > 1) {
    event.preventDefault();
    history.back();
  }
});

const address = new URL(location);
if (address.searchParams.has("print")) {
  // Without the word in its address, the page does not print again on reload or Back.
  address.searchParams.delete("print");
  history.replaceState(null, "", address);
  window.addEventListener("load", () => window.print());
}
