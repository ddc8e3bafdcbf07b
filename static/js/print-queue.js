// Prints what a receipt asks for with data-print-job, in turn and once each. The queue is kept for
// the tab, so a job outlives its receipt and its page, and Back does not bring it again.

(() => {
  const KEY = "print-jobs";
  const JOBS_REMEMBERED = 1000;
  const read = () => JSON.parse(sessionStorage.getItem(KEY)) ?? [];
  const keep = (jobs) => sessionStorage.setItem(KEY, JSON.stringify(jobs.slice(-JOBS_REMEMBERED)));
  const next = () => read().find((job) => job.url);
  let frame;
  let busy = false;

  function load(url) {
    frame?.remove();
    // An inert frame cannot take the focus from the scan box while it loads.
    frame = Object.assign(document.createElement("iframe"), { src: url, inert: true });
    frame.className = "print-frame";
    document.body.append(frame);
    return new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
  }

  async function printAll() {
    if (busy) return;
    busy = true;
    for (let job; (job = next()); ) {
      await load(job.url);
      keep(read().map((each) => (each.id === job.id ? { id: job.id } : each)));
      // After an Undo or a lapsed login, the frame holds no printout.
      if (!frame.contentDocument?.querySelector(".printout .sheet")) continue;
      const focused = document.activeElement;
      frame.contentWindow.print();
      focused.focus({ preventScroll: true });
    }
    busy = false;
  }

  function collect() {
    for (const { dataset } of document.querySelectorAll("[data-print-job]")) {
      const jobs = read();
      if (jobs.some((job) => job.id === dataset.printJob)) continue;
      keep([...jobs, { id: dataset.printJob, url: dataset.url }]);
    }
    printAll();
  }

  new MutationObserver(collect).observe(document.body, { childList: true, subtree: true });
  collect();
})();
