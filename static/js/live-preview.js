// The Schedule and pattern editors: ask for a preview after each edit, then show the server's
// errors and values in place, so that the field being typed in is never replaced.

(() => {
  const form = document.getElementById("editor");
  if (!form) return;
  let timer;

  function showError(name, message) {
    const box = document.getElementById(`div_id_${name}`);
    if (!box) return;
    const note = Object.assign(document.createElement("div"), {
      id: `id_${name}_error`,
      className: "invalid-feedback",
      textContent: message,
    });
    box.append(note);

    for (const input of form.querySelectorAll(`[name="${name}"]`)) {
      input.classList.add("is-invalid");
      input.setAttribute("aria-invalid", "true");
      input.setAttribute("aria-errormessage", note.id);
    }
  }

  function clearErrors() {
    form.querySelectorAll(".invalid-feedback").forEach((note) => note.remove());
    for (const input of form.querySelectorAll(".is-invalid")) {
      input.classList.remove("is-invalid");
      input.removeAttribute("aria-invalid");
      input.removeAttribute("aria-errormessage");
    }
  }

  function fill(name, value) {
    for (const input of form.querySelectorAll(`[name="${name}"]`)) {
      if (input.type !== "checkbox") input.value = value ?? "";
      else input.checked = Array.isArray(value) ? value.includes(input.value) : Boolean(value);
    }
  }

  // data-shown-when="frequency=m,q dated_by=season" hides a question that does not apply.
  function showQuestionsThatApply() {
    for (const input of form.querySelectorAll("[data-shown-when]")) {
      const applies = input.dataset.shownWhen.split(" ").filter(Boolean).every((rule) => {
        const [name, values] = rule.split("=");
        const answer = form.elements[name].value;
        return values === "*" ? answer : values.split(",").includes(answer);
      });
      const inUse = form.querySelector(`[name="${input.name}"]:checked`);
      document.getElementById(`div_id_${input.name}`).hidden = !applies && !inUse;
    }
  }

  form.addEventListener("input", () => {
    showQuestionsThatApply();
    // An answer to an earlier edit would overwrite this one.
    htmx.trigger(form, "htmx:abort");
    clearTimeout(timer);
    timer = setTimeout(() => htmx.trigger(form, "refresh"), 250);
  });

  document.getElementById("preview").addEventListener("htmx:afterSwap", () => {
    const { errors, values } = JSON.parse(document.getElementById("form-sync").textContent);
    clearErrors();
    for (const [name, value] of Object.entries(values)) fill(name, value);
    for (const [name, message] of Object.entries(errors)) showError(name, message);
    showQuestionsThatApply();
  });

  showQuestionsThatApply();
  window.addEventListener("load", () => htmx.trigger(form, "refresh"));
})();
