// On the Group tab's arrival form, the number of copies follows the ticks.

(() => {
  const form = document.getElementById("group-arrival");
  const ticked = () => form.querySelectorAll("[name=chosen]:checked").length;

  form.addEventListener("input", ({ target }) => {
    const scanned = target.name.match(/^barcode_(\d+)$/);
    if (scanned && target.value && ticked()) {
      form.querySelector(`[name=chosen][value="${scanned[1]}"]`).checked = true;
    } else if (target.name !== "chosen") {
      return;
    }
    form.elements.copies.value = ticked() || form.elements.copies.max;
  });
})();
