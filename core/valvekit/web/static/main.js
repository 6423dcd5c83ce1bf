// Ties the form, the files and the results together.

import { ask, Channel, download } from "./api.js";
import { $, chip, element, option, showAlert } from "./dom.js";
import { Files } from "./files.js";
import { Form } from "./form.js";
import { drawPlots, drawRanking, drawValve, drawVerdict } from "./results.js";

const PAUSE_MS = 250;
const FIRST_ROWS = 6;
const MOST_ROWS = 2000;
const MOST_COMPARED = 6;

let timer;
let rows = FIRST_ROWS;
// The valves that the user has ticked. Until there are any, the plots follow the ranking.
let ticked = [];
let plotted = [];
let lastPlots = "";
// The valve that a report is about, unless another is named.
let usualSubject;

const complain = (error) => showAlert(error.message);
const ranking = new Channel("/page/ranking", ranked, refused);
const plots = new Channel("/page/plots", drawn, (error) => {
  lastPlots = "";
  drawn([]);
  complain(error);
});
const detail = new Channel("/page/valve", drawValve, complain);

const form = new Form(await ask("/static/form.json"), changed);
const files = new Files(load, changed);

function duty() {
  return { case: form.draft.toCase(), catalogs: files.catalogs, units: $("#units").value || null };
}

/** Show one of "welcome", "problems" and "results". Figures never stand beside a wrong duty. */
function show(view) {
  for (const id of ["welcome", "problems", "results"]) $(`#${id}`).hidden = id !== view;
  for (const id of ["sheet", "report"]) $(`#${id}`).disabled = view !== "results";
  $("#save").disabled = view === "welcome";
  $(".outputs").setAttribute("aria-busy", "false");
}

function changed() {
  for (const channel of [ranking, plots, detail]) channel.cancel();
  lastPlots = "";
  for (const part of [".outputs", "#plots"]) $(part).setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(rank, PAUSE_MS);
}

function rank() {
  if (form.draft.isBlank) {
    form.showProblems([]);
    show("welcome");
  } else {
    ranking.request({ ...duty(), ...Object.fromEntries(new FormData($("#filters"))), limit: rows });
  }
}

const wouldLoseWork = () => !form.isSaved && !form.draft.isBlank;

function load(data) {
  if (wouldLoseWork() && !confirm("This duty has changes that are not saved. Replace it?")) return;
  [ticked, rows] = [[], FIRST_ROWS];
  $("#filters").reset();
  form.load(data);
  changed();
}

function refused(error) {
  const lines = form.showProblems(error.problems).map((text) => element("li", {}, text));
  $("#problems ul").replaceChildren(...lines);
  show("problems");
}

function ranked(answer) {
  const open = (valve) => detail.request({ ...duty(), valve });
  const own = answer.own ? [answer.own.id] : [];
  usualSubject = own[0] ?? answer.first.id;
  form.showProblems([]);
  drawVerdict(answer, open);
  drawRanking(answer, { open, tick });
  show("results");
  ticked = ticked.filter((id) => [...own, ...answer.ids].includes(id));
  plot(ticked.length ? ticked : [...own, ...answer.shortlist].slice(0, 2));
}

function tick(id, wanted) {
  const others = plotted.filter((other) => other !== id);
  ticked = wanted ? [...others, id] : others;
  plot(ticked);
}

function plot(ids) {
  plotted = ids;
  for (const box of document.querySelectorAll("#ranking input")) {
    box.checked = ids.includes(box.value);
    box.disabled = !box.checked && ids.length >= MOST_COMPARED;
  }
  $("#ticked").replaceChildren(...ids.map((id) => chip(id, () => tick(id, false))));
  if (ids.length && ids.join() === lastPlots) return;
  lastPlots = ids.join();
  if (ids.length) {
    $("#plots").setAttribute("aria-busy", "true");
    plots.request({ ...duty(), valve: ids[0], compare: ids });
  } else {
    plots.cancel();
    drawn([]);
  }
}

function drawn(answer) {
  drawPlots(answer);
  $("#plots").setAttribute("aria-busy", "false");
}

function onDownload(id, path, body, done) {
  $(id).addEventListener("click", () => {
    showAlert("");
    download(path, body()).then(done, (error) => {
      $("#valve").close();
      complain(error);
    });
  });
}

function reportOn(valve) {
  const others = ticked.filter((id) => id !== (valve ?? usualSubject)).slice(0, MOST_COMPARED - 1);
  return { ...duty(), valve, compare: ticked.length ? others : null };
}

const markSaved = () => (form.isSaved = true);
onDownload("#save", "/page/save", () => ({ case: form.draft.toCase() }), markSaved);
onDownload("#sheet", "/api/report", () => ({ ...duty(), format: "xlsx" }));
onDownload("#report", "/api/report", () => reportOn(null));
onDownload("#valve-report", "/api/report", () => reportOn($("#valve").dataset.id));
addEventListener("beforeunload", (event) => {
  if (wouldLoseWork()) event.preventDefault();
});
$("#new").addEventListener("click", () => load({}));
$("#units").addEventListener("change", changed);
$("#alert button").addEventListener("click", () => showAlert(""));
$("#filters").addEventListener("submit", (event) => event.preventDefault());
$("#filters").addEventListener("input", () => {
  rows = FIRST_ROWS;
  rank();
});
$("#more").addEventListener("click", () => {
  rows = Math.min(3 * rows, MOST_ROWS);
  rank();
});

const examples = new Map((await ask("/page/examples")).map((one) => [one.name, one.case]));
$("#examples").append(...[...examples.keys()].map((name) => option(name, name.replaceAll("-", " "))));
$("#examples").addEventListener("change", ({ target }) => {
  load(examples.get(target.value));
  target.value = "";
});
$("#try").addEventListener("click", () => load(examples.get("mill-water")));
