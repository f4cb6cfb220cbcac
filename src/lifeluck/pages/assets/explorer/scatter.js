// Every kept model as a dot, on two measures of the reader's choice.
const SPARE = ["#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const GROUPS = [...new Set(kept.map((record) => text(record, "group")))].sort();
const COLOURS = new Map([
  ["animals", "#d55e00"], ["plants", "#0072b2"],
  ...GROUPS.filter((group) => !["animals", "plants"].includes(group)).map((group, k) => [group, SPARE[k]]),
]);
const MARGIN = { left: 50, right: 14, top: 8, bottom: 22 };
const EXTREME = 0.015; // this share at each end may lie off the scale
const colourOf = (group) => COLOURS.get(group) ?? "#555555";

function tickLabel(x, linear) {
  if (linear || Math.abs(x) < 4) return (linear ? x : 10 ** x).toLocaleString("en", { maximumSignificantDigits: 5 });
  if (!Number.isInteger(x)) return number(10 ** x);
  return `10${[...String(x)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit] ?? "⁻").join("")}`;
}

// Each model's place in pixels. One that is off the scale goes to the edge.
function axis(name, from, to) {
  const linear = data.linear.includes(name);
  const scaled = measures[name].map((x) => (linear ? x : x > 0 ? Math.log10(x) : NaN));
  const known = scaled.filter(Number.isFinite).sort();
  const cut = Math.floor(EXTREME * known.length);
  let [low, high] = [known[cut] ?? 0, known.at(-1 - cut) ?? 0];
  const margin = 0.05 * (high - low) || 1;
  [low, high] = [low - margin, high + margin];
  const place = (x) => from + ((Math.min(Math.max(x, low), high) - low) / (high - low)) * (to - from);
  const rough = (high - low) / 7;
  const decade = 10 ** Math.floor(Math.log10(rough));
  let step = decade * [1, 2, 5, 10].find((multiple) => multiple * decade >= rough);
  if (!linear && high - low > 2) step = Math.ceil(rough);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k += 1) {
    const at = linear ? k * step : Math.log10((10 ** (k * step)).toPrecision(2));
    ticks.push([place(at), tickLabel(at + 0, linear)]);
  }
  return { places: scaled.map(place), ticks, linear, isOff: (model) => scaled[model] < low || scaled[model] > high };
}

class Scatter {
  constructor(x, y, onPick) {
    const menu = (chosen) => element("select", { onchange: () => this.layOut() },
      ...Object.entries(data.labels).map(([name, label]) => new Option(label, name, false, name === chosen)));
    this.menus = [menu(x), menu(y)];
    this.tip = element("div", { className: "tip", role: "tooltip", hidden: true });
    this.canvas = element("canvas", {
      role: "img",
      onclick: (event) => this.nearest(event) && onPick(this.nearest(event)),
      onmousemove: (event) => this.hover(event),
      onmouseleave: () => { this.tip.hidden = true; },
    });
    this.caption = element("figcaption");
    this.scale = element("small");
    [this.lit, this.chosen] = [kept, undefined];
    document.getElementById("scatters").append(element("figure", {},
      element("label", {}, "y: ", this.menus[1]), this.canvas, element("label", {}, "x: ", this.menus[0]), this.scale, this.caption, this.tip));
    new ResizeObserver(() => this.layOut()).observe(this.canvas);
    this.layOut();
  }

  layOut() {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!width) return;
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    this.pen = this.canvas.getContext("2d", { willReadFrequently: true });
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    const [x, y] = this.menus.map((menu) => menu.value);
    this.x = axis(x, MARGIN.left, width - MARGIN.right);
    this.y = axis(y, height - MARGIN.bottom, MARGIN.top);
    this.canvas.ariaLabel = `${data.labels[y]} against ${data.labels[x]}`;
    const drawn = kept.filter((record) => this.point(record));
    const off = drawn.filter(({ model }) => this.x.isOff(model) || this.y.isOff(model)).length;
    this.scale.textContent = [
      [["x", this.x], ["y", this.y]].filter(([, { linear }]) => !linear).map(([name]) => `${name} on a log scale`).join(", "),
      off && `${off.toLocaleString("en")} off the scale, drawn at its edge`,
      kept.length - drawn.length && `${(kept.length - drawn.length).toLocaleString("en")} not drawn, being undefined or not above 0`,
    ].filter(Boolean).join(" · ");
    this.light(this.lit);
  }

  // The models that match the search are in colour. The picture is kept, so that choosing a record only redraws its ring.
  light(models) {
    this.lit = models;
    const { pen, canvas } = this;
    if (!pen) return;
    const [right, bottom] = [canvas.clientWidth - MARGIN.right, canvas.clientHeight - MARGIN.bottom];
    pen.clearRect(0, 0, canvas.width, canvas.height);
    Object.assign(pen, { font: "11px system-ui, sans-serif", textAlign: "center", fillStyle: "#eceae3" });
    for (const [place] of this.x.ticks) pen.fillRect(place, MARGIN.top, 1, bottom - MARGIN.top);
    for (const [place] of this.y.ticks) pen.fillRect(MARGIN.left, place, right - MARGIN.left, 1);
    pen.fillStyle = "#59616b";
    for (const [place, label] of this.x.ticks) pen.fillText(label, place, bottom + 16);
    pen.textAlign = "right";
    for (const [place, label] of this.y.ticks) pen.fillText(label, MARGIN.left - 6, place + 4);
    if (models.length < kept.length) this.dots(kept, () => "#d4d6d9");
    this.dots(models, (record) => colourOf(text(record, "group")));
    this.cloud = pen.getImageData(0, 0, canvas.width, canvas.height);
    this.ring(this.chosen);
  }

  // One dot a cell of 2 pixels, so that the work is bounded by the canvas and not by the models.
  dots(models, colour) {
    const { pen } = this;
    const [taken, radius] = [new Set(), models.length > 300 ? 1.9 : 3.5];
    pen.globalAlpha = models.length > 300 ? 0.55 : 0.85;
    for (const record of models) {
      const [x, y] = [this.x.places[record.model], this.y.places[record.model]];
      const cell = (x >> 1) * 4096 + (y >> 1);
      if (Number.isNaN(x + y) || taken.has(cell)) continue;
      taken.add(cell);
      pen.fillStyle = colour(record);
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    }
    pen.globalAlpha = 1;
  }

  point(record) {
    const point = [this.x.places[record?.model], this.y.places[record?.model]];
    return point.every(Number.isFinite) ? point : null;
  }

  values(record) {
    const [x, y] = this.menus.map((menu) => number(value(record, menu.value)));
    return `x = ${x}, y = ${y}`;
  }

  ring(record) {
    this.chosen = record;
    if (!this.pen) return;
    const point = this.point(record);
    this.pen.putImageData(this.cloud, 0, 0);
    for (const [strokeStyle, lineWidth] of point ? [["white", 5], ["black", 2.5]] : []) {
      Object.assign(this.pen, { strokeStyle, lineWidth });
      this.pen.beginPath();
      this.pen.arc(...point, 7, 0, 2 * Math.PI);
      this.pen.stroke();
    }
    this.caption.textContent = point ? `The ring marks the chosen record: ${this.values(record)}` : "The chosen record is not in this plot.";
  }

  // A model in colour is preferred to the grey ones around it.
  nearest({ offsetX, offsetY }) {
    const among = (models) => {
      let [best, least] = [undefined, 12 ** 2];
      for (const record of models) {
        const distance = (this.x.places[record.model] - offsetX) ** 2 + (this.y.places[record.model] - offsetY) ** 2;
        if (distance < least) [best, least] = [record, distance];
      }
      return best;
    };
    return among(this.lit) ?? among(kept);
  }

  hover(event) {
    const record = this.nearest(event);
    this.tip.hidden = !record;
    if (!record) return;
    this.tip.replaceChildren(element("i", {}, nameOf(record)), element("small", {}, particulars(record)), this.values(record));
    const toLeft = event.offsetX > this.canvas.clientWidth / 2;
    Object.assign(this.tip.style, {
      left: `${this.canvas.offsetLeft + event.offsetX + (toLeft ? -12 : 12)}px`,
      top: `${this.canvas.offsetTop + event.offsetY + 12}px`,
      translate: toLeft ? "-100%" : "0",
    });
  }
}
