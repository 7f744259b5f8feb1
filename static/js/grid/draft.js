// Hands the typing to the server, which keeps it sealed. Nothing is left in the browser's own storage.

import { data, say } from "./texts.js";

const SAVE_AFTER_MS = 1500;
const RETRY_AFTER_MS = 10000;
// A request that may outlive its page must stay under 64 KiB.
const MOST_BYTES_AT_CLOSING = 60000;

export class DraftKeeper {
  #timer;
  #isSaving = false;
  #isDue = false;
  #isStopped = false;

  /** `touched` gives the workbook's JSON with only the units that were touched. */
  constructor(form, touched) {
    Object.assign(this, { form, touched, status: form.querySelector("#draft-status") });
    addEventListener("beforeunload", () => this.#save());
    document.addEventListener("visibilitychange", () => document.hidden && this.#save());
    // The form's own request saves it, or sends it.
    form.addEventListener("submit", () => (this.#isStopped = true));
  }

  changed() {
    this.#isStopped = false;
    this.status.textContent = "";
    this.#saveIn(SAVE_AFTER_MS);
  }

  #saveIn(delay) {
    this.#isDue = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#save(), delay);
  }

  async #save() {
    if (!this.#isDue || this.#isStopped) return;
    // One at a time, so that an older draft can't arrive last, unless this is the page's last chance.
    if (this.#isSaving && !document.hidden) return this.#saveIn(SAVE_AFTER_MS);
    [this.#isDue, this.#isSaving] = [false, true];
    const isSaved = await this.#post().catch(() => false);
    this.#isSaving = false;
    if (this.#isDue) return;
    this.status.textContent = say(isSaved ? "draftSaved" : "draftNotSaved");
    this.status.classList.toggle("is-warning", !isSaved);
    if (!isSaved) this.#saveIn(RETRY_AFTER_MS);
  }

  async #post() {
    const [workbook, body] = [this.touched(), new FormData()];
    body.set("workbook", workbook);
    body.set("csrfmiddlewaretoken", document.cookie.match(/(?:^|; )csrftoken=(\w+)/)?.[1] ?? this.form.elements.csrfmiddlewaretoken.value);
    const keepalive = new Blob([workbook]).size < MOST_BYTES_AT_CLOSING;
    return (await fetch(data.draftUrl, { method: "POST", body, keepalive, redirect: "manual" })).status === 204;
  }
}
