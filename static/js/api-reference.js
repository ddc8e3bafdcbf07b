// Swagger UI leaves some controls unnamed and skips heading levels. Its page is in English only.

const MISSING_ATTRIBUTES = [
  [".close-modal", "aria-label", "Close the dialog"],
  [".copy-to-clipboard > button", "aria-label", "Copy"],
  [".body-param__text", "aria-label", "Request body"],
  [".parameters select", "aria-label", "Value"],
  ["pre.microlight", "tabindex", "0"],
  [".responses-table", "role", "table"],
  ["h3", "aria-level", "2"],
  ["h4", "aria-level", "3"],
  ["h5, h6", "aria-level", "4"],
];
const reference = document.getElementById("swagger-ui");

new MutationObserver(() => {
  for (const [selector, name, value] of MISSING_ATTRIBUTES) {
    for (const element of reference.querySelectorAll(selector)) element.setAttribute(name, value);
  }
}).observe(reference, { childList: true, subtree: true });
