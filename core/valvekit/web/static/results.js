// Drawing the server's answers. The only markup taken from it is what it has escaped itself.

import { $, badge, choose, element, option } from "./dom.js";

const [RANK, VALVE, VERDICT] = [0, 1, 2];

export function drawVerdict({ first, summary, findings, warnings }, open) {
  const notices = [
    ...(first.verdict === "rejected" ? [] : first.reasons.map((text) => ["caution", text])),
    ...findings.map((f) => [f.severity, [f.point && `${f.point}:`, f.message, f.cure]]),
    ...warnings.map((text) => ["error", text]),
  ].map(([kind, words]) => {
    const text = [words].flat().filter(Boolean).join(" ");
    return element("li", {}, badge(kind), element("span", {}, text));
  });
  const kicker = first.verdict === "rejected" ? "No valve fits. The nearest miss" : "Recommendation";
  const name = { id: "winner", type: "button", class: "link", click: () => open(first.id) };
  const product = element("span", { class: "quiet" }, first.name);
  $("#verdict").className = `verdict ${first.verdict}`;
  $("#verdict").replaceChildren(
    element("p", { class: "kicker" }, kicker),
    element("h2", {}, element("button", name, first.id), " ", badge(first.verdict), product),
    element("p", {}, summary),
    element("ul", { class: "notices" }, notices),
  );
}

function rankingRow(row, isOwn, { open, tick }) {
  const box = element("input", { type: "checkbox", value: row.id, "aria-label": `Compare ${row.id}` });
  box.addEventListener("change", () => tick(row.id, box.checked));
  const cells = [...row.cells];
  cells[VERDICT] = badge(row.verdict);
  cells[VALVE] = [
    element("button", { type: "button", class: "link", click: () => open(row.id) }, row.id),
    isOwn && element("p", { class: "quiet small" }, "The valve that the case describes."),
    row.reasons.slice(0, 2).map((text) => element("p", { class: "quiet small" }, text)),
    row.reasons.length > 2 && element("p", { class: "quiet small" }, `And ${row.reasons.length - 2} more.`),
  ].flat();
  if (isOwn) cells[RANK] = "–";
  return element("tr", {}, [box, ...cells].map((cell) => element("td", {}, cell)));
}

function setChoices(select, values) {
  const chosen = select.value;
  select.replaceChildren(select.options[0], ...values.map((value) => option(value)));
  choose(select, chosen);
}

export function drawRanking(ranking, actions) {
  const { rows, own, headings, accepted, tried, matching } = ranking;
  const titles = [element("span", { class: "unseen" }, "Compare"), ...headings];
  const lines = rows.map((row) => rankingRow(row, false, actions));
  const none = element("td", { colspan: titles.length, class: "quiet" }, "No valve passes these filters.");
  if (!rows.length) lines.push(element("tr", {}, none));
  if (own) lines.unshift(rankingRow(own, true, actions));
  $("#ranking thead").replaceChildren(
    element("tr", {}, titles.map((title) => element("th", { scope: "col" }, title))),
  );
  $("#ranking tbody").replaceChildren(...lines);
  $("#count").textContent = `${accepted} of ${tried} fit`;
  $("#more").hidden = rows.length >= matching;
  $("#more").textContent = `Show more of ${matching}`;
  setChoices($("#filters [name=vendor]"), ranking.vendors);
  setChoices($("#filters [name=style]"), ranking.styles);
}

export function drawPlots(plots) {
  const drawnFirst = [...plots.filter((plot) => plot.svg), ...plots.filter((plot) => !plot.svg)];
  const figures = drawnFirst.map(({ name, title, note, svg }) => {
    const heading = element("b", {}, svg ? title : `${title}: no plot`);
    const caption = element("figcaption", {}, heading, element("span", { class: "quiet" }, note));
    const drawing = svg && new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
    drawing?.setAttribute("role", "img");
    drawing?.setAttribute("aria-label", title);
    return element("figure", { id: `plot-${name}` }, caption, drawing);
  });
  $("#plots").replaceChildren(...figures);
}

export function drawValve({ id, verdict, html }) {
  $("#valve-title").replaceChildren(id, " ", badge(verdict));
  $("#valve-body").innerHTML = html;
  $("#valve").dataset.id = id;
  $("#valve").showModal();
  $("#valve").scrollTop = 0;
}
