// Holds the Desk's scans in the browser until the server has answered them, and sends them in
// order. Each has a key of its own, so sending one again after a lost answer does nothing twice.

class ScanQueue {
  static ANSWER_WITHIN_MS = 20_000;
  static RETRY_MS = 2000;

  // `listener` is told of each answer, each scan that is refused for good, and each change.
  constructor(form, listener) {
    this.form = form;
    this.listener = listener;
    this.storeName = `scans:${form.dataset.desk}`;
    // Why the scans wait: "", "offline", "login" or "user".
    this.obstacle = "";
  }

  get scans() {
    return JSON.parse(localStorage.getItem(this.storeName)) ?? [];
  }

  set scans(scans) {
    if (scans.length) localStorage.setItem(this.storeName, JSON.stringify(scans));
    else localStorage.removeItem(this.storeName);
  }

  add(code) {
    const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
    this.scans = [...this.scans, { id, code }];
    this.sendAll();
  }

  remove(scan) {
    this.scans = this.scans.filter((each) => each.id !== scan.id);
  }

  async sendAll() {
    this.listener.changed();
    if (this.isSending) return;
    this.isSending = true;
    clearTimeout(this.retry);
    try {
      for (let scan; (scan = this.scans[0]); this.listener.changed()) {
        this.obstacle = await this.#send(scan).catch(() => "offline");
        if (this.obstacle) break;
      }
    } finally {
      this.isSending = false;
    }
    if (this.scans.length) this.retry = setTimeout(() => this.sendAll(), ScanQueue.RETRY_MS);
    else this.obstacle = "";
    this.listener.changed();
  }

  async #send(scan) {
    // A scan answers the question that stood when its turn came, however often it is sent.
    scan.fields ??= this.#fieldsFor(scan);
    this.scans = this.scans.map((each) => (each.id === scan.id ? scan : each));
    let answer = await this.#post(scan);
    if (answer.status === 403) {
      // A login in another tab has changed the CSRF token.
      const fresh = await this.#fetch(location.pathname);
      if (fresh.status === 401) return "login";
      if (fresh.page.body.querySelector("[data-user]").dataset.user !== this.form.dataset.desk) {
        return "user";
      }
      const token = fresh.page.querySelector("[name=csrfmiddlewaretoken]").value;
      for (const input of document.getElementsByName("csrfmiddlewaretoken")) input.value = token;
      answer = await this.#post(scan);
    }
    if (answer.status === 401) return "login";
    const isDesk = answer.page.querySelector("form[data-desk]");
    // Anything else comes from what stands between, such as a proxy or a network's login page.
    if (!isDesk && ![400, 403, 404, 409].includes(answer.status)) return "offline";
    this.remove(scan);
    if (isDesk) this.listener.answered(scan, answer.page, answer.url);
    else this.listener.refused(scan);
    return "";
  }

  #fieldsFor(scan) {
    const fields = new FormData(this.form);
    fields.delete("csrfmiddlewaretoken");
    fields.set("code", scan.code);
    fields.set("form_key", fields.get("form_key").replace(/^[^/]*/, scan.id));
    return [...fields];
  }

  #post(scan) {
    const body = new URLSearchParams(scan.fields);
    body.set("csrfmiddlewaretoken", this.form.elements.csrfmiddlewaretoken.value);
    return this.#fetch(this.form.action, { method: "POST", body });
  }

  async #fetch(url, options) {
    const response = await fetch(url, {
      headers: { "X-Requested-With": "ScanQueue" },
      signal: AbortSignal.timeout(ScanQueue.ANSWER_WITHIN_MS),
      ...options,
    });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    return { status: response.status, url: response.url, page };
  }
}
