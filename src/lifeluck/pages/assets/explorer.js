"use strict";
// Text from the data is only ever set as text, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const PAGE = 100; // records added to the list at a time
const COLOURS = { animals: "#d55e00", plants: "#0072b2" };
const [search, show, results] = ["search", "show", "results"].map((id) => document.getElementById(id));

const text = (column, row) => column.texts[column.codes[row]];
const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();
const colourOf = (group) => COLOURS[group] ?? "#555555";

const kept = [];
const records = data.records.source.codes.map((_, row) => {
  const record = Object.fromEntries(Object.entries(data.records).map(([name, column]) => [name, text(column, row)]));
  record.key = plain(`${record.species} ${record.model_id}`);
  if (!record.reason) record.model = kept.push(record) - 1;
  return record;
});
records.sort((a, b) => !!a.reason - !!b.reason || (a.key > b.key) - (a.key < b.key));
const value = (record, name) => data.models[name][record.model] ?? null;
let matches = [];
let position = -1;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function number(x) {
  if (x === null) return "undefined";
  const extreme = x !== 0 && (Math.abs(x) < 1e-3 || Math.abs(x) >= 1e6);
  return extreme ? x.toExponential(1) : Number(x.toPrecision(3)).toLocaleString("en");
}
const percent = (x) => (x === null ? "undefined" : `${x > 0 && x < 0.001 ? "<0.1" : (100 * x).toFixed(1)}%`);

function rows(entries) {
  return entries.map(([name, ...cells]) =>
    element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((cell) => element("td", {}, cell))));
}
const card = (title, ...content) => element("div", {}, element("h3", {}, title), ...content);
const table = (entries, className = "") => element("table", { className }, element("tbody", {}, ...rows(entries)));

function bars(entries) {
  const bar = (share, kind) => element("div", { className: `bar ${kind}`, style: `width: ${100 * share}%` });
  return table(entries.map(([name, share, kind]) => [name, bar(share ?? 0, kind ?? ""), percent(share)]), "bars");
}

function luckCard(record, outcome, title, kinds) {
  const total = value(record, `${outcome}_var`);
  const share = (kind) => (total ? value(record, `${outcome}_var_${kind}`) / total : null);
  return card(title, bars(kinds.map((kind) => [`${kind[0].toUpperCase()}${kind.slice(1)} luck`, share(kind), kind])));
}

function momentsCard(record) {
  const outcomes = { lifespan: "Lifespan (years)", lro_raw: "Offspring", lro: "Offspring that breed" };
  const moments = table(Object.entries(outcomes).map(([outcome, name]) => {
    const [mean, variance, skewness] = ["mean", "var", "skew"].map((m) => value(record, `${outcome}_${m}`));
    return [name, ...[mean, variance && Math.sqrt(variance), skewness].map(number)];
  }));
  const headings = ["", "Mean", "S.d.", "Skewness"].map((name) => element("th", { scope: "col" }, name));
  moments.createTHead().append(element("tr", {}, ...headings));
  const inequality = table([
    ["Chance of ever breeding", percent(value(record, "p_breed"))],
    ["Gini index of offspring", number(value(record, "gini"))],
    ["Offspring from the top 1%", percent(value(record, "top1_share"))],
  ]);
  return card("A life", moments, inequality);
}

function distributionCard(record) {
  const starts = data.classStarts;
  const chances = starts.map((start) => value(record, `p_from_${start}`));
  if (chances[0] === null) return card("Lifetime offspring", "No distribution could be computed.");
  const parents = chances.slice(1).reduce((sum, chance) => sum + chance);
  if (!parents) return card("Lifetime offspring", "Nobody has any.");
  let last = Math.min(7, starts.length - 1);
  while (last < starts.length - 1 && chances[last + 1] > 0.005 * parents) last += 1;
  const classes = starts.slice(0, last + 1).map((start, k) => {
    if (k === last) return [`${start} or more`, chances.slice(k).reduce((sum, chance) => sum + chance)];
    return [starts[k + 1] - start > 1 ? `${start} to ${starts[k + 1] - 1}` : `${start}`, chances[k]];
  });
  const tail = value(record, "tail");
  const caveat = tail > 1e-4 ? `${percent(tail)} lie beyond the last count that was computed.` : "";
  const ofParents = bars(classes.slice(1).map(([name, chance]) => [name, chance / parents]));
  return card("Lifetime offspring", bars([["None", chances[0]], ["Some", parents]]),
    element("h3", {}, "Among those with some"), ofParents, element("p", { className: "quiet" }, caveat));
}

function describe(record) {
  const about = `Model ${record.model_id} of ${record.source}; ${record.group}`;
  const parts = [element("h2", {}, record.species || record.model_id), element("p", { className: "quiet" }, about)];
  if (record.reason) return [...parts, element("p", { className: "out" }, `Screened out: ${record.reason}`)];
  const note = text(data.notes, record.model);
  const traits = Object.keys(data.labels).filter((name) => !/^(lro|lifespan)_/.test(name));
  const luck = element("div", {},
    luckCard(record, "lro", "Variance in offspring that breed", ["survival", "growth", "fecundity", "birth"]),
    luckCard(record, "lifespan", "Variance in lifespan", ["survival", "growth", "birth"]));
  const life = element("div", {}, momentsCard(record), card("Traits", table([
    ...traits.map((name) => [data.labels[name], number(value(record, name))]),
    ["Years a step", number(value(record, "interval"))],
  ])));
  const cards = element("div", { className: "cards" }, life, luck, distributionCard(record));
  return [...parts, element("p", {}, note && `Note: ${note}`), cards];
}

function axis(name, from, to) {
  const linear = data.linear.includes(name);
  const scaled = data.models[name].map((x) => (linear ? x : x > 0 ? Math.log10(x) : null));
  const known = scaled.filter((x) => x !== null);
  let low = known.reduce((a, b) => Math.min(a, b), known[0] ?? 0);
  let high = known.reduce((a, b) => Math.max(a, b), low);
  const margin = 0.04 * (high - low) || 1;
  [low, high] = [low - margin, high + margin];
  const place = (x) => from + ((x - low) / (high - low)) * (to - from);
  const rough = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  let step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= rough);
  if (!linear && high - low > 1.5) step = Math.ceil(step);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k += 1) {
    ticks.push([place(k * step), number(linear ? k * step : 10 ** (k * step)).replace(".0e", "e")]);
  }
  return { places: scaled.map((x) => (x === null ? null : place(x))), ticks };
}

class Scatter {
  constructor(x, y) {
    const menu = (chosen) => element("select", { onchange: () => this.layOut() },
      ...Object.entries(data.labels).map(([name, label]) => new Option(label, name, false, name === chosen)));
    this.menus = [menu(x), menu(y)];
    this.canvas = element("canvas", { role: "img", onclick: (event) => this.pick(event) });
    this.caption = element("figcaption", { className: "quiet" });
    const labels = [element("label", {}, "y: ", this.menus[1]), element("label", {}, "x: ", this.menus[0])];
    document.getElementById("scatters").append(element("figure", {}, ...labels, this.canvas, this.caption));
    new ResizeObserver(() => this.layOut()).observe(this.canvas);
  }

  // The cloud is drawn once and kept, so that choosing a record only redraws its mark.
  layOut() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width) return;
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.x = axis(this.menus[0].value, 52, width - 16);
    this.y = axis(this.menus[1].value, height - 22, 6);
    const pen = this.canvas.getContext("2d", { willReadFrequently: true });
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { font: "11px system-ui, sans-serif", strokeStyle: "#777", textAlign: "center" });
    pen.strokeRect(52, 6, width - 68, height - 28);
    for (const [place, label] of this.x.ticks) pen.fillText(label, place, height - 7);
    pen.textAlign = "right";
    for (const [place, label] of this.y.ticks) pen.fillText(label, 47, place + 4);
    pen.globalAlpha = 0.45;
    for (const record of kept.toReversed()) {
      const point = this.point(record);
      pen.fillStyle = colourOf(record.group);
      if (point) pen.fillRect(point[0] - 1.5, point[1] - 1.5, 3, 3);
    }
    pen.globalAlpha = 1;
    this.cloud = pen.getImageData(0, 0, this.canvas.width, this.canvas.height);
    this.mark();
  }

  point(record) {
    const point = [this.x.places[record?.model] ?? null, this.y.places[record?.model] ?? null];
    return point.includes(null) ? null : point;
  }

  mark() {
    if (!this.cloud) return;
    const [pen, record] = [this.canvas.getContext("2d"), matches[position]];
    const point = this.point(record);
    pen.putImageData(this.cloud, 0, 0);
    for (const [strokeStyle, lineWidth] of point ? [["white", 5], ["black", 2.5]] : []) {
      Object.assign(pen, { strokeStyle, lineWidth });
      pen.beginPath();
      pen.arc(...point, 7, 0, 2 * Math.PI);
      pen.stroke();
    }
    const [x, y] = this.menus.map((menu) => menu.value);
    this.canvas.ariaLabel = `${data.labels[y]} against ${data.labels[x]}`;
    this.caption.textContent = point
      ? `Ringed: x = ${number(value(record, x))}, y = ${number(value(record, y))}`
      : "The chosen record is not in this plot.";
  }

  pick({ offsetX, offsetY }) {
    const distance = (record) => {
      const point = this.point(record);
      return point ? Math.hypot(point[0] - offsetX, point[1] - offsetY) : Infinity;
    };
    const nearest = kept.reduce((a, b) => (distance(b) < distance(a) ? b : a), kept[0]);
    if (distance(nearest) > 12) return;
    search.value = nearest.species || nearest.model_id;
    show.value = "all";
    filter(nearest);
  }
}

function listUpTo(count) {
  for (let k = results.children.length; k < Math.min(count, matches.length); k += 1) {
    const { species, model_id: id, reason } = matches[k];
    const detail = element("small", {}, `${id}: ${reason ? "screened out" : "kept"}`);
    const properties = { id: `match-${k}`, role: "option", ariaSelected: "false", onclick: () => choose(k) };
    results.append(element("li", properties, species || id, detail));
  }
}

function choose(k) {
  results.children[position]?.setAttribute("aria-selected", "false");
  position = Math.min(Math.max(k, 0), matches.length - 1);
  listUpTo(position + PAGE);
  const option = results.children[position];
  option?.setAttribute("aria-selected", "true");
  option?.scrollIntoView({ block: "nearest" });
  search.setAttribute("aria-activedescendant", option?.id ?? "");
  const content = option ? describe(matches[position]) : [element("p", {}, "No record matches.")];
  document.getElementById("record").replaceChildren(...content);
  for (const scatter of scatters) scatter.mark();
}

function filter(wanted) {
  const words = plain(search.value).split(/\s+/);
  matches = records.filter((record) =>
    show.value !== (record.reason ? "kept" : "out") && words.every((word) => record.key.includes(word)));
  const [found, all] = [matches, records].map((list) => list.length.toLocaleString("en"));
  document.getElementById("count").textContent = `${found} of ${all} records`;
  results.replaceChildren();
  choose(matches.indexOf(wanted));
}

const scatters = [["lifespan_var", "lro_var"], ["lifespan_skew", "lro_skew"], ["lro_var", "lro_skew"]]
  .map((pair) => new Scatter(...pair));
document.getElementById("legend").append(
  ...[...new Set(kept.map((record) => record.group))].map((group) =>
    element("span", {}, element("b", { style: `color: ${colourOf(group)}` }, "■ "), group)),
  element("span", { className: "quiet" }, "LRO counts offspring that breed. Click a point to open its model."));
search.oninput = show.onchange = () => filter();
search.onkeydown = (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10 }[event.key];
  if (!step) return;
  event.preventDefault();
  choose(position + step);
};
document.onkeydown = (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
  search.select();
};
results.onscroll = () => {
  if (results.scrollTop + 2 * results.clientHeight > results.scrollHeight) listUpTo(results.children.length + PAGE);
};
filter();
