"use strict";
// The page's data. Text from it is only ever set as text, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);

function unpackTexts({ texts, codes, lengths }) {
  const rows = new Uint32Array(lengths.reduce((sum, length) => sum + length, 0));
  let start = 0;
  codes.forEach((code, run) => {
    rows.fill(code, start, start + lengths[run]);
    start += lengths[run];
  });
  return { texts, rows };
}

function unpackNumbers(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k += 1) bytes[k] = text.charCodeAt(k);
  return new Float32Array(bytes.buffer);
}

const unpacked = (packed, unpack) => Object.fromEntries(Object.entries(packed).map(([name, x]) => [name, unpack(x)]));
const columns = unpacked(data.records, unpackTexts);
const remarks = unpacked(data.remarks, unpackTexts);
const measures = unpacked(data.models, unpackNumbers);

// A record has a `row` in the columns and, if it is kept, a `model` in the remarks and measures.
const text = (record, name) => columns[name].texts[columns[name].rows[record.row]];
const remark = (record, name) => remarks[name].texts[remarks[name].rows[record.model]] ?? "";
const value = (record, name) => measures[name][record.model] ?? NaN;
const nameOf = (record) => text(record, "species") || text(record, "model_id");
const isKept = (record) => record.model >= 0;

const kept = [];
const records = Array.from(columns.source.rows, (_, row) => {
  const record = { row, model: -1 };
  if (!text(record, "reason")) {
    record.model = kept.length;
    kept.push(record);
  }
  return record;
});
records.sort((a, b) => {
  const [first, second] = [text(a, "species"), text(b, "species")];
  return isKept(b) - isKept(a) || (first > second) - (first < second);
});

// A spreadsheet would run some text as a formula. As in lifeluck's tables, an apostrophe stops it.
function asCsv(chosen) {
  const quoted = (words) => `"${words.replace(/^(?='*[-=+@\t\r])/, "'").replaceAll('"', '""')}"`;
  const digits = (x) => (Number.isFinite(x) ? Number(x.toPrecision(6)) : "");
  const [texts, notes, numbers] = [columns, remarks, measures].map(Object.keys);
  const rows = chosen.map((record) => [
    ...texts.map((name) => quoted(text(record, name))),
    ...notes.map((name) => quoted(remark(record, name))),
    ...numbers.map((name) => digits(value(record, name))),
  ].join());
  const header = [...texts, ...notes, ...numbers].join();
  return `\uFEFF${[header, ...rows].join("\n")}\n`; // by the first character, Excel knows UTF-8
}
