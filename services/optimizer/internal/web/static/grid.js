// The editor's cells: one reservoir's storage and its table of periods.

import { asText, parseTable, writeTable } from "./clipboard.js";
import { byId, element, say, setOptions } from "./dom.js";
import { cellId } from "./draft.js";

const rowsAtOnce = 366;

let draft;
let changed; // called after each edit
let columns = []; // those on show
let cells = new Map(); // by input: its id, original text, and period and column or twin

const reservoir = () => draft.grid.reservoirs[byId("reservoir").value];
const firstRow = () => Number(byId("rows").value);
const inputOf = (id) => [...cells].find(([, cell]) => cell.id === id)?.[0];
const heading = (column) => [column.group, column.title, column.scenario].filter(Boolean).join(" · ");

export function attach(opened, onChange) {
  if (opened !== draft) for (const id of ["reservoir", "shown", "rows"]) byId(id).replaceChildren();
  [draft, changed] = [opened, onChange];
  const { reservoirs, scenarios, periods } = draft.grid;
  const stretches = [];
  for (let t = 0; t < periods.length; t += rowsAtOnce) {
    stretches.push([t, `${periods[t]} … ${periods[Math.min(t + rowsAtOnce, periods.length) - 1]}`]);
  }
  setOptions(byId("reservoir"), reservoirs.map((r, i) => [i, r.name]));
  setOptions(byId("shown"), scenarios.map((name) => [name, name]));
  setOptions(byId("rows"), stretches);
  byId("reservoir-field").hidden = reservoirs.length === 1;
  byId("rows-field").hidden = stretches.length === 1;
  draw();
}

function draw() {
  const { start, limits, columns: all } = reservoir();
  columns = all.filter((c) => !c.scenario || c.scenario === byId("shown").value);
  cells = new Map();
  byId("shown-field").hidden = !all.some((c) => c.scenario);
  byId("limits").textContent = limits;
  byId("limits").parentElement.hidden = !start && byId("reservoir-field").hidden;
  byId("storage").replaceChildren(...(start ?? []).map((cell, i) => element("label", {},
    element("span", {}, cell.title), input({ id: cell.id, original: cell.text, twin: start[1 - i] }), cell.unit)));
  byId("grid").replaceChildren(head(), body(), element("tfoot", {},
    element("tr", {}, periodCell(say("total")), ...columns.map(() => element("td")))));
  tell("");
  refresh();
}

function input(cell, ariaLabel = null) {
  const made = element("input", { name: cell.id, autocomplete: "off", spellcheck: false, inputMode: "decimal", size: 1, ariaLabel });
  cells.set(made, cell);
  return made;
}

const periodCell = (...content) => element("th", { scope: "row", className: "period" }, ...content);

function head() {
  const grouped = columns.filter((c) => c.group);
  const rowSpan = grouped.length > 0 ? 2 : 1;
  const title = (c) => element("th", { scope: "col", rowSpan: c.group ? 1 : rowSpan }, c.title, element("small", {}, c.unit),
    !byId("shown-field").hidden && element("small", { className: c.scenario ? "own" : "" }, c.scenario || say("allScenarios")));
  const groupTitle = (c) => c === grouped[0] && element("th", { scope: "colgroup", colSpan: grouped.length }, c.group);
  const top = columns.map((c) => (c.group ? groupTitle(c) : title(c)));
  return element("thead", {},
    element("tr", {}, Object.assign(periodCell(say("period")), { scope: "col", rowSpan }), ...top),
    grouped.length > 0 && element("tr", {}, ...grouped.map(title)));
}

function body() {
  const { periods, past } = draft.grid;
  return element("tbody", {}, ...periods.slice(firstRow(), firstRow() + rowsAtOnce).map((name, i) => {
    const period = firstRow() + i;
    return element("tr", {}, periodCell(name, period < past && element("small", {}, say("past"))),
      ...columns.map((c, column) => element("td", {},
        input({ id: cellId(c, period), original: c.texts[period], period, column }, `${heading(c)}, ${name}, ${c.unit}`))));
  }));
}

// refresh shows the draft's edits and their problems, leaving alone what is being typed.
export function refresh() {
  const { problems, derived } = draft.checkResult;
  const faults = new Map(problems.map((p) => [p.cell, p.message]));
  for (const [field, cell] of cells) {
    const edited = draft.edits.has(cell.id);
    const follows = cell.twin && draft.edits.has(cell.twin.id);
    const text = edited ? draft.edits.get(cell.id) : follows ? derived[cell.id] ?? "" : cell.original;
    if (field.value !== text && !cell.typing) {
      field.value = text;
      if (field === document.activeElement) field.select();
    }
    const fault = edited ? faults.get(cell.id) : undefined;
    field.classList.toggle("edited", edited);
    field.ariaInvalid = fault ? "true" : null;
    field.title = fault ?? (edited ? say("was", cell.original) : "");
  }
  const touched = (c) => [...draft.edits.keys()].some((id) => id.startsWith(`${c.id}.values[`));
  byId("grid").querySelectorAll("tfoot td").forEach((total, i) => {
    total.textContent = touched(columns[i]) ? derived[columns[i].id] ?? "–" : columns[i].total;
  });
  byId("undo").disabled = !draft.canUndo;
}

// locate names the cell with this id, and gives a function that goes to it.
export function locate(id) {
  const { reservoirs, periods } = draft.grid;
  const [, columnId, period] = id.match(/^(.*)\.values\[(\d+)\]$/s) ?? [];
  for (const [r, { name, start, columns: all }] of reservoirs.entries()) {
    const column = all.find((c) => c.id === columnId);
    const title = column ? `${heading(column)} · ${periods[period]}` : start?.find((cell) => cell.id === id)?.title;
    if (!title) continue;
    const visit = () => {
      byId("reservoir").value = r;
      if (column?.scenario) byId("shown").value = column.scenario;
      if (column) byId("rows").value = period - (period % rowsAtOnce);
      draw();
      inputOf(id).focus();
    };
    return { name: reservoirs.length > 1 ? `${name} · ${title}` : title, visit };
  }
  return { name: id, visit() {} };
}

function tell(text, bad = false) {
  byId("grid-status").textContent = text;
  byId("grid-status").classList.toggle("bad", bad);
}

function apply(changes) {
  draft.change(changes);
  changed();
}

function commit(field) {
  const cell = cells.get(field);
  if (!cell?.typing) return;
  cell.typing = false;
  tell("");
  const own = [cell.id, field.value, cell.original];
  apply(cell.twin ? [own, [cell.twin.id, cell.twin.text, cell.twin.text]] : [own]); // a level replaces a volume
}

// paste puts a block in whole or not at all.
function paste(event) {
  const cell = cells.get(event.target);
  const text = event.clipboardData.getData("text/plain");
  if (!cell || text === "" || (cell.typing && !/[\t\r\n]/.test(text))) return;
  event.preventDefault();
  let block = parseTable(text);
  const [height, width] = [block.length, block[0].length];
  const room = cell.twin ? [1, 1] : [draft.grid.periods.length - cell.period, columns.length - cell.column];
  const turned = height === 1 && width > room[1] && width === room[0]; // a table with the months across
  if (turned) block = block[0].map((value) => [value]);
  else if (height > room[0] || width > room[1]) return tell(say("pasteTooBig", height, width, ...room), true);

  if (cell.twin) {
    [event.target.value, cell.typing] = [block[0][0], true];
    return commit(event.target);
  }
  cell.typing = false;
  apply(block.flatMap((row, i) => row.map((value, j) => {
    const [column, period] = [columns[cell.column + j], cell.period + i];
    return [cellId(column, period), value, column.texts[period]];
  })));
  tell(turned ? say("pastedDown", width) : say("pasted", height, width));
}

function undo() {
  if (!draft.canUndo) return;
  draft.undo();
  tell("");
  changed();
}

function press(event) {
  const field = event.target;
  const cell = cells.get(field);
  if (!cell || event.isComposing) return;
  const selected = field.selectionStart === 0 && field.selectionEnd === field.value.length;
  const move = {
    Enter: [event.shiftKey ? -1 : 1, 0], ArrowDown: [1, 0], ArrowUp: [-1, 0],
    ArrowLeft: selected && !cell.typing && [0, -1], ArrowRight: selected && !cell.typing && [0, 1],
  }[event.key];
  if (move) {
    commit(field);
    const next = !cell.twin && columns[cell.column + move[1]];
    if (next) inputOf(cellId(next, cell.period + move[0]))?.focus();
  } else if (event.key === "Escape") {
    cell.typing = false;
    refresh();
  } else if (event.key === "F2") {
    field.setSelectionRange(field.value.length, field.value.length);
  } else if (event.key === "z" && (event.ctrlKey || event.metaKey) && !cell.typing) {
    undo();
  } else {
    return;
  }
  event.preventDefault();
}

async function copy() {
  const rows = draft.grid.periods.map((name, t) => [name, ...columns.map((c) => {
    const id = cellId(c, t);
    return draft.edits.has(id) ? asText(draft.edits.get(id)) : c.texts[t].replaceAll(",", "");
  })]);
  try {
    await navigator.clipboard.writeText(writeTable([[say("period"), ...columns.map((c) => asText(`${heading(c)} (${c.unit})`))], ...rows]));
    tell(say("copied"));
  } catch {
    tell(say("notCopied"), true);
  }
}

for (const part of [byId("grid"), byId("storage")]) {
  part.addEventListener("input", ({ target }) => (cells.get(target).typing = true));
  part.addEventListener("focusin", ({ target }) => target.select?.());
  part.addEventListener("focusout", ({ target }) => commit(target));
  part.addEventListener("keydown", press);
  part.addEventListener("paste", paste);
}
for (const id of ["reservoir", "shown", "rows"]) byId(id).onchange = draw;
byId("undo").onclick = undo;
byId("copy").onclick = copy;
