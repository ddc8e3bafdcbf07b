// The catalogue answers while staff type, and fills only the fields that they have left alone.

(() => {
  const form = document.querySelector("form[data-new-title]");
  const field = (name) => form.elements.namedItem(name);
  const line = document.getElementById("catalogue");
  // Each hidden field describes a visible one, and is filled only together with it.
  const filled = {
    title: ["article"],
    frequency: ["frequency_code"],
    publisher: [],
    language: [],
    other_titles: [],
  };
  const typed = new Set(Object.keys(filled).filter((name) => field(name).value));

  form.addEventListener("input", ({ target }) => {
    if (target.value) typed.add(target.name);
    else typed.delete(target.name);
    if (target.name === "frequency") field("frequency_code").value = "";
    if (target.name === "vendor_name") field("vendor").tomselect.clear(true);
  });

  function fill(place) {
    const values = JSON.parse(line.querySelectorAll("script")[place]?.textContent ?? "{}");
    const languages = field("language");
    if (values.language && ![...languages.options].some(({ value }) => value === values.language)) {
      languages.add(new Option(values.language_name, values.language));
    }
    for (const [name, hidden] of Object.entries(filled)) {
      if (typed.has(name)) continue;
      for (const each of [name, ...hidden]) field(each).value = values[each] ?? "";
      // Someone who is just starting to type replaces the catalogue's words, and does not add to them.
      if (document.activeElement === field(name)) field(name).select?.();
    }
  }

  let pause, asking;
  async function lookUp() {
    const { signal } = (asking = new AbortController());
    const query = new URLSearchParams({ look_up: field("issn").value, cover: field("cover").value });
    const slow = setTimeout(() => signal.aborted || (line.textContent = line.dataset.waiting), 300);
    try {
      const answer = await fetch(`${form.dataset.newTitle}?${query}`, { signal });
      if (!answer.ok || answer.redirected) throw new Error(answer.statusText);
      line.innerHTML = await answer.text();
      fill(0);
    } catch {
      if (!signal.aborted) line.textContent = line.dataset.failed;
    } finally {
      clearTimeout(slow);
    }
  }

  field("issn").addEventListener("input", () => {
    asking?.abort();
    clearTimeout(pause);
    line.replaceChildren();
    fill(0);
    pause = setTimeout(lookUp, 250);
  });
  line.addEventListener("change", ({ target }) => fill(target.selectedIndex));
  // A form that comes back with errors keeps the choice that was made.
  if (field("issn").value && !("bound" in form.dataset)) lookUp();

  // A vendor's name that finds nothing moves on to the field for a new one.
  const vendors = field("vendor").tomselect;
  let searched = "";
  vendors.on("type", (text) => (searched = text));
  vendors.on("item_add", () => (searched = field("vendor_name").value = field("vendor_email").value = ""));
  vendors.on("blur", () => {
    const isUnknown = searched && !vendors.items.length && !Object.keys(vendors.options).some(Boolean);
    if (isUnknown) field("vendor_name").value ||= searched;
    searched = "";
  });

  const readers = field("readers").tomselect;
  readers.on("item_add", () => readers.setTextboxValue(""));

  // Enter in a type-ahead that has found nothing must not save the form without that name.
  for (const box of [vendors, readers]) {
    box.control_input.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && box.inputValue()) event.preventDefault();
    });
  }
})();
