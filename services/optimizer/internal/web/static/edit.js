// The editor: opens a draft, shows what is wrong with it, and runs it.

import { Refusal } from "./api.js";
import { button, byId, element, say, setOptions, showFailure } from "./dom.js";
import { Draft } from "./draft.js";
import * as grid from "./grid.js";

const mostProblemsShown = 8;
const form = byId("run-form");
const settingFields = [...byId("settings").querySelectorAll("[name]")];
let draft;

export const isOpen = () => Boolean(draft);

// open starts editing a case that the server has read, with a job's settings if it came from one.
export async function open({ case: encoded, understood = "", settings = {} }) {
  if (draft?.unsaved && !confirm(say("discardSure"))) return;
  const opened = new Draft(encoded);
  await opened.layOut();
  draft = opened;
  for (const id of ["problems", "warnings", "edit-count"]) byId(id).replaceChildren();
  byId("name").value = draft.grid.name;
  byId("understood").hidden = !understood;
  byId("understood").querySelector("pre").textContent = understood;
  drawChoices();
  setSettings(settings);
  byId("nav-edit").href = location.hash = "#/edit";
}

export async function show() {
  await draft.layOut();
  showName();
  byId("horizon").textContent = draft.grid.horizon;
  const hasPlan = draft.grid.reservoirs.some(({ columns }) => columns.some(({ id }) => id.includes(".plan_kwh")));
  byId("grid-title").textContent = hasPlan ? say("gridTitle") : say("gridTitleNoPlan");
  drawChoices();
  grid.attach(draft, check);
  await check();
}

function showName() {
  byId("edit-title").textContent = byId("name").value || say("unnamed");
}

function drawChoices() {
  const { scenarios, objectives } = draft.grid;
  const singleScenarios = scenarios.map((name) => [`only:${name}`, say("only", name)]);
  setOptions(byId("scope"), [["each", say("each")], ["robust", say("robust")], ...singleScenarios]);
  byId("scope-field").hidden = scenarios.length === 1;
  setOptions(byId("objective"), objectives.map((name) => [name, say(name)]));
  byId("objective-field").hidden = objectives.length === 0;
}

function setSettings(settings) {
  byId("scope").value = settings.robust ? "robust" : settings.scenario ? `only:${settings.scenario}` : "each";
  byId("objective").selectedIndex = Math.max(draft.grid.objectives.indexOf(settings.objective), 0);
  for (const field of settingFields) {
    field.value = String(settings[field.name] ?? "").replace(/s$/, ""); // a duration comes as "90s"
    if (field.selectedIndex === -1) field.value = ""; // METHOD_AUTO
  }
  // A setting that a job brings along must not be hidden. Every job states its seed.
  byId("settings").open = settingFields.some((field) => field.value && !(field.name === "seed" && field.value === "1"));
  showShare();
}

function showShare() {
  byId("share-field").hidden = form.elements.cvar_share.disabled = byId("scope").value !== "robust";
}

function getSettings() {
  const scope = byId("scope").value;
  const settings = scope === "robust" ? { robust: true } : scope === "each" ? {} : { scenario: scope.slice("only:".length) };
  for (const field of settingFields.filter((f) => f.value && !f.disabled)) {
    settings[field.name] = field.type === "number" ? field.valueAsNumber : field.value;
  }
  if (byId("objective").value) settings.objective = byId("objective").value;
  if (settings.time_limit) settings.time_limit = `${settings.time_limit.toFixed(3)}s`;
  return settings;
}

async function check() {
  const checked = draft;
  grid.refresh();
  if (!(await checked.check()) || checked !== draft) return;
  showFailure(null);
  showCheckResult();
}

function showCheckResult() {
  const { problems, warnings } = draft.checkResult;
  grid.refresh();
  byId("edit-count").textContent = draft.edits.size > 0 ? say("edited", draft.edits.size) : "";
  notice("problems", "box bad", say("problems", problems.length), problems);
  notice("warnings", "box", say("warnings"), warnings);
}

function notice(id, className, title, problems) {
  const item = ({ cell, place, message }) => {
    const found = cell && grid.locate(cell);
    return element("li", {}, found ? button(found.name, found.visit, "link") : element("span", {}, place), message);
  };
  const more = problems.length - mostProblemsShown;
  byId(id).replaceChildren(problems.length === 0 ? "" : element("div", { className },
    element("h2", {}, title),
    element("ul", {}, ...problems.slice(0, mostProblemsShown).map(item)),
    more > 0 && element("p", { className: "hint" }, say("more", more))));
}

async function run() {
  byId("run").disabled = true;
  try {
    location.hash = `#/jobs/${await draft.submit(byId("name").value, getSettings())}`;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const first = error.problems.find((p) => p.cell);
    if (first) {
      grid.locate(first.cell).visit();
      await check();
    } else {
      notice("problems", "box bad", say("runFailed"), error.problems.map(atSetting));
    }
  } finally {
    byId("run").disabled = false;
  }
}

// atSetting names a problem with a setting by the label of its field.
function atSetting(problem) {
  const field = settingFields.find((f) => problem.place === `settings.${f.name}`);
  if (!field) return problem;
  byId("settings").open = true;
  return { ...problem, place: field.labels[0].firstChild.textContent };
}

form.onsubmit = (event) => {
  event.preventDefault();
  run();
};
form.addEventListener("invalid", () => (byId("settings").open = true), true);
byId("scope").onchange = showShare;
byId("name").oninput = showName;
byId("skip").onclick = () => byId("name").focus();
window.addEventListener("beforeunload", (event) => draft?.unsaved && event.preventDefault());
