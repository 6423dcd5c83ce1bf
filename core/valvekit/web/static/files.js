// Files that are opened or dropped: a case, a catalog or a valve list.

import { ask, Channel, Refusal } from "./api.js";
import { $, badge, chip, element, showAlert } from "./dom.js";

// Base 64 makes this much just fit the server's limit.
const LARGEST_MB = 11;

async function upload(file) {
  if (file.size > LARGEST_MB * 2 ** 20) {
    throw new Refusal(`${file.name} is over ${LARGEST_MB} MB. Use the command line for it.`);
  }
  const url = await new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(new Refusal(`${file.name} cannot be read. Is it a folder?`));
    reader.readAsDataURL(file);
  });
  return { name: file.name, content: url.split("base64,")[1] ?? "" };
}

/** Only a catalog has these tables. The zeros are those of UTF-16. */
async function isCatalog(file) {
  const text = (await file.text()).replaceAll("\0", "");
  return /^\s*\[\[\s*(trim|actuator)\s*\]\]/m.test(text);
}

export class Files {
  #catalogs = new Map();
  #list = null;
  #sizing = new Channel(
    "/page/list",
    (answer) => this.#drawList(answer),
    (error) => this.#drawList({ rows: [], notes: [] }, error.message),
  );

  /** `load` takes a case; `changed` is called when the catalogs change. */
  constructor(load, changed) {
    Object.assign(this, { load, changed });
    $("#open").addEventListener("click", () => $("#file").click());
    $("#file").addEventListener("change", ({ target }) => {
      this.#take([...target.files]);
      target.value = "";
    });
    const hasFiles = (event) => event.dataTransfer.types.includes("Files");
    for (const name of ["dragover", "dragleave", "drop"]) {
      document.addEventListener(name, (event) => {
        if (!hasFiles(event)) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", name === "dragover");
        if (name === "drop") this.#take([...event.dataTransfer.files]);
      });
    }
    $("#list select").addEventListener("change", () => this.#sizeList());
    $("#list .heading button").addEventListener("click", () => {
      this.#list = null;
      this.#sizing.cancel();
      $("#list").hidden = true;
    });
  }

  /** The text of each catalog, to send with every request. */
  get catalogs() {
    return [...this.#catalogs.values()].map(({ text }) => text);
  }

  async #take(files) {
    const failures = [];
    for (const file of files) {
      await this.#takeOne(file).catch((error) => failures.push(error.message));
    }
    showAlert(failures.join("\n"));
  }

  async #takeOne(file) {
    const sent = await upload(file);
    if (!/\.toml$/i.test(file.name)) {
      this.#list = sent;
      this.#sizeList();
      $("#list").scrollIntoView({ block: "nearest" });
    } else if (await isCatalog(file)) {
      // A file that is dropped again, after an edit, takes its own place.
      const others = [...this.#catalogs].filter(([name]) => name !== file.name);
      const catalogs = others.map(([, { text }]) => text);
      this.#catalogs.set(file.name, await ask("/page/catalog", { ...sent, catalogs }));
      this.#catalogsChanged();
    } else {
      this.load((await ask("/page/open", sent)).case);
    }
  }

  #catalogsChanged() {
    const chips = [...this.#catalogs].map(([name, { id }]) =>
      chip(`${id} (${name})`, () => {
        this.#catalogs.delete(name);
        this.#catalogsChanged();
      }),
    );
    $("#catalogs ul").replaceChildren(...chips);
    $("#catalogs").hidden = !chips.length;
    this.changed();
    this.#sizeList();
  }

  #sizeList() {
    if (!this.#list) return;
    $("#list").hidden = false;
    $("#list h2").textContent = this.#list.name;
    this.#drawList({ rows: [], notes: [] });
    $("#list tbody").append(element("tr", {}, element("td", { class: "quiet" }, "Sizing…")));
    const pressures = $("#list select").value || null;
    this.#sizing.request({ ...this.#list, catalogs: this.catalogs, pressures });
  }

  #drawList({ rows, notes }, error = "") {
    const lines = rows.map((row) => {
      const open = { type: "button", class: "link", click: () => this.load(row.case) };
      const tag = row.case ? element("button", open, row.tag) : row.tag;
      const cells = [tag, row.service, badge(row.status), row.note];
      return element("tr", {}, cells.map((cell) => element("td", {}, cell)));
    });
    $("#list tbody").replaceChildren(...lines);
    $("#list ul").replaceChildren(...notes.map((note) => element("li", {}, note)));
    $("#list details").hidden = !notes.length;
    $("#list .error").textContent = error;
  }
}
