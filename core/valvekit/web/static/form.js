// The form: fields over a draft, with each problem beside its field.

import { $, chip, choose, element, option } from "./dom.js";
import { asNumber, Draft, split, withUnit } from "./draft.js";

const idOf = (path) => `field-${path.join("-")}`;
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export class Form {
  /** `layout` is form.json; `changed` is called after every edit. */
  constructor(layout, changed) {
    Object.assign(this, { layout, changed });
    $("#duty").addEventListener("submit", (event) => event.preventDefault());
    $("#add-point").addEventListener("click", () => {
      this.draft.points.push({});
      this.#drawPoints();
      $(`#${idOf(["point", this.draft.points.length - 1, "name"])}`).focus();
    });
    this.load({});
  }

  load(data) {
    this.draft = new Draft(data);
    this.isSaved = true;
    // Each row's unit, which must outlive its values and the redrawing of the table.
    this.rowUnits = {};
    this.us = /psi/i.test(data.point?.[0]?.p1);
    for (const [id, fields] of Object.entries(this.layout.groups)) {
      const group = $(`#${id}`);
      group.replaceChildren(...fields.map((field) => this.#field(field)));
      const stated = fields.some(({ path }) => this.draft.get(path.split(".")) !== undefined);
      group.closest("details")?.toggleAttribute("open", stated);
    }
    this.#drawPoints();
  }

  #set(path, value) {
    this.draft.set(path, value);
    this.isSaved = false;
    this.changed();
  }

  #picker(field, paths, unit) {
    const units = this.layout.units[field.units];
    const usual = (this.us && units.find((u) => /^(psi|gpm|degF|lb)/.test(u))) || units[0];
    const written = paths.map((path) => split(this.draft.get(path))[1]).find(Boolean);
    const label = `${field.name ?? field.label} unit`;
    const picker = element("select", { "aria-label": label }, units.map((u) => option(u)));
    choose(picker, unit ?? written ?? usual);
    picker.addEventListener("change", () => {
      for (const path of paths) $(`#${idOf(path)}`).dispatchEvent(new Event("input"));
    });
    return picker;
  }

  #input(path, field, picker, attributes = {}) {
    const value = this.draft.get(path) ?? "";
    const [number, unit] = split(value);
    const input = element("input", { id: idOf(path), spellcheck: "false", ...attributes });
    input.value = picker && unit === picker.value ? number : value;
    input.addEventListener("input", () => {
      const text = input.value.trim();
      this.#set(path, field.number ? asNumber(text) : withUnit(text, picker?.value));
    });
    return input;
  }

  #ticks(path, { label, ticks }) {
    const stated = [this.draft.get(path) ?? []].flat();
    const group = element("fieldset", { id: idOf(path) }, element("legend", {}, label));
    for (const value of new Set([...ticks, ...stated])) {
      const box = element("input", { type: "checkbox", value, checked: stated.includes(value) });
      group.append(element("label", {}, box, String(value)));
    }
    group.addEventListener("change", () => {
      this.#set(path, [...group.querySelectorAll(":checked")].map((box) => box.value));
    });
    return group;
  }

  #controls(path, field) {
    if (field.choices) {
      const choices = [option("", field.blank ?? "not stated"), field.choices.map((c) => option(c))];
      const select = element("select", { id: idOf(path) }, ...choices);
      choose(select, String(this.draft.get(path) ?? ""));
      select.addEventListener("change", () => this.#set(path, select.value));
      return [select];
    }
    const picker = field.units && this.#picker(field, [path]);
    const list = field.suggest && `${idOf(path)}-list`;
    return [
      this.#input(path, field, picker, { placeholder: field.hint, list }),
      picker,
      list && element("datalist", { id: list }, field.suggest.map((text) => option(text))),
    ];
  }

  #field(field) {
    const path = field.path.split(".");
    const errors = element("div", { class: "errors" });
    if (field.ticks) return element("div", { class: "field wide" }, this.#ticks(path, field), errors);
    const label = element("label", { for: idOf(path) }, field.label);
    const controls = element("div", { class: "controls" }, this.#controls(path, field));
    return element("div", { class: "field" }, label, controls, errors);
  }

  #pointName(place) {
    return String(this.draft.points[place].name ?? `point ${place + 1}`);
  }

  #labelPoints() {
    for (const input of document.querySelectorAll("#points [data-label]")) {
      const { label, place } = input.dataset;
      input.setAttribute("aria-label", `${label}, ${this.#pointName(place)}`);
    }
  }

  #pointRows(title, cells, section) {
    const errors = element("td", { class: "errors", colspan: this.draft.points.length + 2 });
    const rows = [element("tr", {}, ...title, cells), element("tr", {}, errors)];
    return element(section, { class: "field" }, rows);
  }

  #quantityRows(field) {
    const paths = this.draft.points.map((_, place) => ["point", place, field.key]);
    const picker = field.units && this.#picker(field, paths, this.rowUnits[field.key]?.value);
    this.rowUnits[field.key] = picker;
    const cells = paths.map((path) => {
      const data = { "data-label": field.name ?? field.label, "data-place": String(path[1]) };
      return element("td", {}, this.#input(path, field, picker, data));
    });
    const title = [
      element("th", { scope: "row", class: field.name && "instead" }, field.label),
      element("td", { class: "unit" }, picker ?? field.hint),
    ];
    return this.#pointRows(title, cells, "tbody");
  }

  #drawPoints() {
    const names = this.draft.points.map((_, place) => {
      const attributes = { "aria-label": `Name of point ${place + 1}`, placeholder: "name" };
      const input = this.#input(["point", place, "name"], {}, null, attributes);
      input.addEventListener("input", () => this.#labelPoints());
      return element("th", { scope: "col" }, input);
    });
    const title = [element("td"), element("th", { scope: "col" }, "Unit")];
    const rows = this.layout.points.map((field) => this.#quantityRows(field));
    $("#points").replaceChildren(this.#pointRows(title, names, "thead"), ...rows);
    this.#labelPoints();
    this.#drawKept();
  }

  #drawKept() {
    const chips = this.draft.keptPaths((path) => document.getElementById(idOf(path))).map((path) => {
      const key = path[0] === "point" ? `${this.#pointName(path[1])}: ${path[2]}` : path.join(".");
      return chip(`${key} = ${JSON.stringify(this.draft.get(path))}`, () => {
        this.#set(path, "");
        this.#drawKept();
      });
    });
    $("#kept ul").replaceChildren(...chips);
    $("#kept").hidden = !chips.length;
  }

  /** Put each problem beside its field, and return them all in words. */
  showProblems(problems) {
    for (const errors of document.querySelectorAll("#duty .errors")) errors.replaceChildren();
    for (const control of document.querySelectorAll("#duty [aria-invalid]")) {
      control.removeAttribute("aria-invalid");
      control.removeAttribute("aria-describedby");
    }
    return problems.map(({ message, place, path }) => {
      const own = this.draft.locate(path);
      const inPoint = own[0] === "point";
      const control = document.getElementById(idOf(own.slice(0, inPoint ? 3 : 2)));
      if (!control) return sentence([place, message].filter(Boolean).join(": "));
      const text = sentence(message.replace("this key is missing. Add it.", "give a value."));
      const note = element("p", { id: `${control.id}-error`, class: "error" });
      note.textContent = inPoint ? `At ${this.#pointName(own[1])}: ${text}` : text;
      $(".errors", control.closest(".field")).append(note);
      control.setAttribute("aria-invalid", "true");
      control.setAttribute("aria-describedby", note.id);
      control.closest("details")?.setAttribute("open", "");
      const name = control.getAttribute("aria-label") ?? control.labels?.[0].textContent ?? place;
      return `${name}: ${text}`;
    });
  }
}
