// CSS has no page that is as long as its content, so each slip is measured and given its own.

function fitPagesToSlips() {
  const pages = new CSSStyleSheet();
  document.querySelectorAll(".on-receipt").forEach((slip, place) => {
    slip.style.page = `receipt-${place}`;
    const length = Math.max(slip.offsetHeight + 8, slip.offsetWidth + 8);
    pages.insertRule(`@page receipt-${place} { size: 80mm ${length}px; margin: 0; }`);
  });
  document.adoptedStyleSheets = [pages];
}

window.addEventListener("load", fitPagesToSlips);
window.addEventListener("beforeprint", fitPagesToSlips);
