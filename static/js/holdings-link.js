// On a period's form, the fields that a linked holdings record sets show its values and are locked.

(() => {
  const link = document.querySelector("select[data-record-values]:enabled");
  if (!link) return;
  const { elements } = link.form;
  const records = JSON.parse(link.dataset.recordValues);
  const typed = {};

  function follow() {
    const values = (!elements.temporary_location.checked && records[link.value]) || {};
    for (const reason of link.form.querySelectorAll("[data-set-by-record]")) {
      const name = reason.dataset.setByRecord;
      const field = elements[name];
      const isSet = name in values;
      if (isSet && !field.disabled) typed[name] = field.value;
      if (isSet) field.value = values[name] ?? "";
      else if (field.disabled) field.value = typed[name] ?? field.value;
      field.disabled = isSet;
      reason.hidden = !isSet;
      reason.previousElementSibling.hidden = isSet;
    }
  }

  link.addEventListener("change", follow);
  elements.temporary_location.addEventListener("change", follow);
  follow();
})();
