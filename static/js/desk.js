// The scan box stays in the page while scans are sent one after another, so that a quick
// scanner loses nothing to a page load.

(() => {
  const form = document.querySelector("form[data-desk]");
  if (!form) return;
  const box = form.elements.code;
  const waiting = [];

  function show(page) {
    const main = form.parentElement;
    const parts = [...page.querySelector("main").children];
    const place = parts.findIndex((part) => part.matches("form[data-desk]"));
    for (const part of [...main.children]) if (part !== form) part.remove();
    form.before(...parts.slice(0, place));
    form.after(...parts.slice(place + 1));
    // A cover that could not be read comes back to be mended.
    if (waiting.length === 1) box.value ||= parts[place].elements.code.value;
    for (const id of ["scan-question", "scan-button", "scan-label"]) {
      document.getElementById(id).replaceChildren(...parts[place].querySelector(`#${id}`).childNodes);
    }
  }

  // While a cover is typed, what Enter will do takes the place of the items on offer.
  let pause;
  async function preview() {
    const [plan, offer] = ["scan-plan", "scan-offer"].map((id) => document.getElementById(id));
    const typed = box.value;
    if (!plan || waiting.length) return;
    const answer = typed.trim() && (await fetch(`${plan.dataset.url}&code=${encodeURIComponent(typed)}`));
    const html = answer?.ok && !answer.redirected ? await answer.text() : "";
    if (typed !== box.value || waiting.length) return;
    plan.innerHTML = html;
    offer.hidden = offer.disabled = html !== "";
  }

  box.addEventListener("input", () => {
    clearTimeout(pause);
    // A scanner types faster than this, and so asks for no preview.
    pause = setTimeout(() => preview().catch(() => {}), box.value ? 120 : 0);
  });

  async function send(code) {
    const body = new FormData(form);
    body.set("code", code);
    const response = await fetch(form.action, { method: "POST", body });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!page.querySelector("form[data-desk]")) throw new Error(response.statusText);
    history.replaceState(null, "", response.url);
    show(page);
  }

  async function sendAll() {
    form.ariaBusy = "true";
    try {
      for (; waiting.length; waiting.shift()) await send(waiting[0]);
      form.ariaBusy = "false";
    } catch {
      // An ordinary request shows what is wrong, such as that the login has expired.
      box.value = waiting[0];
      form.submit();
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(pause);
    const busy = waiting.length > 0;
    // A bare Enter must not answer a question that is not on the screen yet.
    if (busy && !box.value.trim()) return;
    waiting.push(box.value);
    box.value = "";
    box.focus();
    if (!busy) sendAll();
  });
})();
