// Reads and writes the tab-separated text that spreadsheets put on the clipboard.

// parseTable gives rows of equal length. Empty cells stay, so that no value slips
// into its neighbour's place.
export function parseTable(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
  const source = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (;;) {
    const [, quoted, plain, end] = cell.exec(source);
    rows.at(-1).push((plain ?? quoted.replaceAll('""', '"').replaceAll("\n", "↵")).trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return rows.map((row) => row.concat(Array(width - row.length).fill("")));
}

// asText keeps a spreadsheet from taking a name for a formula.
export const asText = (text) => text.replace(/[\t\r\n"]/g, " ").replace(/^\s*[=+\-@]/, "'$&");

export const writeTable = (rows) => rows.map((row) => `${row.join("\t")}\r\n`).join("");
