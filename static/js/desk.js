// The scan box stays in the page while scans are sent one after another, so that a quick
// scanner loses nothing to a page load.

(() => {
  const form = document.querySelector("form[data-desk]");
  if (!form) return;
  const box = form.elements.code;
  const messages = document.getElementById("messages");
  const waiting = document.getElementById("waiting-scans");
  const queue = new ScanQueue(form, { answered, refused, changed });
  // Nobody has seen the answers to scans that had to wait, so their messages add up.
  let isCatchingUp = queue.scans.length > 0;
  let keepsMessages = false;

  function say(parts) {
    if (!keepsMessages) messages.replaceChildren();
    messages.append(...parts);
    keepsMessages = isCatchingUp;
  }

  function about(scan, template, url) {
    const note = document.getElementById(template).content.firstElementChild.cloneNode(true);
    note.querySelector("strong").textContent = scan.code;
    if (url) note.querySelector("a").href = url;
    return note;
  }

  function refused(scan) {
    say([about(scan, "scan-refused")]);
  }

  function answered(scan, page, url) {
    history.replaceState(null, "", url);
    const fresh = page.querySelector("form[data-desk]");
    const parts = [...fresh.parentElement.children];
    const place = parts.indexOf(fresh);
    for (const part of [...form.parentElement.children]) if (part !== form) part.remove();
    form.before(...parts.slice(0, place));
    form.after(...parts.slice(place + 1));

    const isLast = !queue.scans.length;
    const isPassedOver = isCatchingUp && !isLast && fresh.elements.asked && !fresh.elements.in_hand;
    const notes = isPassedOver ? [about(scan, "scan-passed-over", url)] : [];
    say([...page.getElementById("messages").children, ...notes]);
    // A cover that could not be read comes back to be mended.
    if (isLast) box.value ||= fresh.elements.code.value;
    for (const id of ["scan-question", "scan-button", "scan-label"]) {
      document.getElementById(id).replaceChildren(...fresh.querySelector(`#${id}`).childNodes);
    }
  }

  function changed() {
    const { scans, obstacle } = queue;
    if (obstacle) isCatchingUp = true;
    if (!scans.length) isCatchingUp = keepsMessages = false;
    form.ariaBusy = String(scans.length > 0 && !obstacle);
    waiting.hidden = !(obstacle && scans.length);
    for (const part of waiting.querySelectorAll("[data-obstacle]")) {
      part.hidden = !part.dataset.obstacle.includes(obstacle);
    }
    const texts = { count: scans.length, codes: scans.map((scan) => scan.code || "↵").join(" · ") };
    for (const [name, text] of Object.entries(texts)) {
      const part = waiting.querySelector(`[data-${name}]`);
      // Setting the same text would have it read aloud at every retry.
      if (part.textContent !== String(text)) part.textContent = text;
    }
  }

  waiting.querySelector("[data-drop]").addEventListener("click", () => {
    const [scan] = queue.scans;
    if (!scan) return;
    queue.remove(scan);
    refused(scan);
    queue.sendAll();
    box.focus();
  });

  // While a cover is typed, what Enter will do takes the place of the items on offer.
  let pause;
  async function preview() {
    const [plan, offer] = ["scan-plan", "scan-offer"].map((id) => document.getElementById(id));
    const typed = box.value;
    if (!plan || queue.scans.length) return;
    const answer = typed.trim() && (await fetch(`${plan.dataset.url}&code=${encodeURIComponent(typed)}`));
    const html = answer?.ok && !answer.redirected ? await answer.text() : "";
    if (typed !== box.value || queue.scans.length) return;
    plan.innerHTML = html;
    offer.hidden = offer.disabled = html !== "";
  }

  box.addEventListener("input", () => {
    clearTimeout(pause);
    // A scanner types faster than this, and so asks for no preview.
    pause = setTimeout(() => preview().catch(() => {}), box.value ? 120 : 0);
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearTimeout(pause);
    const code = box.value;
    box.value = "";
    box.focus();
    // A bare Enter must not answer a question that is not on the screen yet.
    if (code.trim() || !queue.scans.length) queue.add(code);
    else if (queue.obstacle === "login") waiting.querySelector("a").click();
  });

  if (queue.scans.length) queue.sendAll();
})();
