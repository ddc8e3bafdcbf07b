// Messages stand in a dock at the foot of the window, so that they never move the page.

(() => {
  const dock = document.querySelector(".notices");
  if (!dock) return;
  const list = document.getElementById("messages");

  // Whatever the keyboard reaches is scrolled clear of the dock.
  new ResizeObserver(() => {
    document.documentElement.style.scrollPaddingBottom = `${dock.offsetHeight}px`;
  }).observe(dock);

  function close() {
    if (dock.contains(document.activeElement)) document.getElementById("scan")?.focus();
    list.replaceChildren();
  }

  dock.querySelector("[data-close]").addEventListener("click", close);
  dock.addEventListener("keydown", (event) => event.key === "Escape" && close());

  // Screen readers announce a change to a message, but not one that came with the page.
  window.addEventListener("load", () => {
    for (const message of list.children) message.append(" ");
  });
})();
