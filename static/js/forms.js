// Looks after the forms of every page, the admin site's too. The server adds this script to each
// page that has one. It runs before the page is drawn, and nothing depends on it for safety.

(() => {
  const DOUBLE_CLICK_MS = 700;
  const SHIELD_PX = 24;
  const ACTS = "a[href], button, input[type=submit]";
  const root = document.documentElement;
  const [arrival] = performance.getEntriesByType("navigation");

  const remember = (name, value) => sessionStorage.setItem(name, JSON.stringify(value));
  const recall = (name) => JSON.parse(sessionStorage.getItem(name));
  const keyOf = (form) => form.querySelector("[name=form_key]");
  const nameOf = (form) => keyOf(form)?.value.split("/")[0];
  const whenParsed = (act) => document.addEventListener("readystatechange", act, { once: true });

  // The second click of a double click lands on a shield, on this page or the next.
  function shield(click) {
    const left = click ? click.at + DOUBLE_CLICK_MS - Date.now() : 0;
    if (left <= 0 || left > DOUBLE_CLICK_MS) return;
    const cover = document.createElement("div");
    cover.style.cssText = `position: fixed; z-index: 9999; cursor: pointer; translate: -50% -50%;
      left: ${click.x}px; top: ${click.y}px; width: ${SHIELD_PX}px; height: ${SHIELD_PX}px`;
    cover.addEventListener("mousedown", (event) => event.preventDefault());
    root.append(cover);
    setTimeout(() => cover.remove(), left);
  }

  shield(recall("click"));
  window.addEventListener("click", (event) => {
    if (!event.detail || event.defaultPrevented) return;
    if (!event.target.closest(ACTS) || event.target.closest("[type=button]")) return;
    const click = { x: event.clientX, y: event.clientY, at: Date.now() };
    remember("click", click);
    shield(click);
  });

  // The system may allow a double click longer than the shield stands.
  let firstClicked;
  window.addEventListener("click", (event) => {
    const target = event.target.closest(`${ACTS}, input, label`);
    if (event.detail === 1) firstClicked = target;
    if (event.detail > 1 && target && target !== firstClicked) {
      event.preventDefault();
      event.stopPropagation();
    }
  }, true);

  // An action that leads back to its page finds the page where it was.
  const rows = () => [...document.querySelectorAll("tbody tr")];
  const place = recall("place");
  sessionStorage.removeItem("place");
  if (place?.path === location.pathname && arrival?.redirectCount) {
    // The page keeps its height, or it would slide down when a row has gone from its end.
    if (place.top) root.style.setProperty("--kept-height", `${place.height}px`);
    const scrollBack = () => scrollTo({ top: place.top, behavior: "instant" });
    whenParsed(() => {
      const row = rows()[place.row];
      if (row) row.tabIndex = -1;
      (document.querySelector("[autofocus]") ?? row)?.focus({ preventScroll: true });
      scrollBack();
    });
    window.addEventListener("DOMContentLoaded", () => requestAnimationFrame(scrollBack));
  }

  window.addEventListener("submit", (event) => {
    const form = event.target;
    if (event.defaultPrevented || !keyOf(form)) return;
    const row = rows().indexOf(event.submitter?.closest("tr"));
    if (event.submitter?.closest("table, .notices") || !form.querySelector(".form-control")) {
      remember("place", { path: location.pathname, top: scrollY, height: root.scrollHeight, row });
    }
    // A type-ahead holds only its chosen row, whose name a form that comes back would lack.
    const chosen = [...form.querySelectorAll("[data-type-ahead] :checked")];
    const names = chosen.map((each) => [`${each.parentElement.name}=${each.value}`, each.text]);
    if (names.length) remember("names", Object.fromEntries(names));
    const keys = { ...history.state?.keys, [nameOf(form)]: keyOf(form).value };
    const choices = chosen.map((each) => [each.parentElement.name, each.value, each.text]);
    const state = { keys, choices: { ...history.state?.choices, [nameOf(form)]: choices } };
    history.replaceState({ ...history.state, ...state }, "");
  });

  // When Back fetches a page anew, its forms are still those that were sent.
  function restoreKeys() {
    for (const form of document.forms) {
      const key = history.state?.keys?.[nameOf(form)];
      if (key) keyOf(form).value = key;
    }
  }

  // Back puts typed values into a form again, but not the rows that its type-aheads had fetched.
  function restoreChoices(form) {
    const choices = history.state?.choices?.[nameOf(form)];
    if (!choices || form.getAttribute("autocomplete") === "off") return;
    for (const select of form.querySelectorAll("select[data-type-ahead]")) {
      const own = choices.filter(([name]) => name === select.name);
      for (const option of [...select.options]) if (option.value) option.remove();
      for (const [, value, text] of own) if (value) select.add(new Option(text, value, true, true));
    }
  }

  function fill(control, values) {
    if (control.matches("[type=checkbox], [type=radio]")) {
      control.checked = values.includes(control.value);
    } else if (control.matches("select")) {
      for (const value of control.dataset.typeAhead ? values : []) {
        if ([...control.options].some((option) => option.value === value)) continue;
        control.add(new Option(recall("names")?.[`${control.name}=${value}`] ?? value, value));
      }
      for (const option of control.options) option.selected = values.includes(option.value);
    } else if (values.length) {
      control.value = values.shift();
    }
  }

  // What was sent while the login had lapsed goes back into its form.
  function refill(unsent) {
    const form = [...document.forms].find(
      (each) => !each.matches("[data-unsent]") && nameOf(each) === nameOf(unsent),
    );
    if (!form) return;
    const sent = new FormData(unsent);
    const controls = [...form.elements].filter(
      (each) => each.name && !each.matches("button, [type=submit], [type=file], [type=password]"),
    );
    for (const [name, named] of Map.groupBy(controls, (each) => each.name)) {
      const values = sent.getAll(name);
      for (const control of named) fill(control, values);
    }
    const typedInto = controls.filter((each) => !each.matches("[type=hidden], table [type=checkbox]"));
    for (const folded of form.querySelectorAll("details")) {
      folded.open ||= typedInto.some(
        (each) => folded.contains(each) && each.value !== (each.defaultValue ?? each.value),
      );
    }
    const hasRoomForAll = [...sent.keys()].every((name) => form.elements.namedItem(name));
    if (typedInto.some((each) => each.type !== "file") && hasRoomForAll) {
      unsent.querySelector("button")?.remove();
      unsent.querySelector("[data-if-refilled]").hidden = false;
    }
  }

  whenParsed(() => {
    if (arrival?.type === "back_forward") {
      restoreKeys();
      [...document.forms].forEach(restoreChoices);
    }
    document.querySelectorAll("form[data-unsent]").forEach(refill);
  });
})();
