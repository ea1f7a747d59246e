// Zoom and hover for a run's charts, from the tables that details.c writes.
// Names from the input reach the page through textContent only.
"use strict";
(() => {
  const MAX_BOXES = 25000; // with more in view, the averaged image is stretched instead
  const UNITS = [[86400, "days"], [3600, "h"]];
  const SLEEP_STATES = ["Going down", "Asleep", "Coming up"];

  const table = (id) =>
    document.getElementById(id)?.textContent.split("\n").slice(0, -1).map((row) => row.split("\t"));
  const facts = document.getElementById("timeline").dataset;
  const whole = { low: Number(facts.low), high: Number(facts.high) };
  const processors = Number(facts.processors);
  const ramp = table("timeline");
  const jobs = table("jobs.data");
  const leastSpan = Math.max((whole.high - whole.low) / (jobs ? 1e5 : 100),
                             Math.abs(whole.high) * 1e-13);
  let view = whole;

  const span = (range) => range.high - range.low;
  const brief = (value, digits = 6) => String(Number(Number(value).toPrecision(digits)));
  const timeText = (time) => brief(time, Math.abs(time) < 1e4 && span(whole) > 1 ? 7 : 13);

  function add(parent, tag, attributes, text = "") {
    const element = document.createElementNS(parent.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.textContent = text;
    return parent.appendChild(element);
  }

  function readStretch(start, duration, set) {
    const ranges = set.split(" ").filter(Boolean).map((part) => {
      const ends = part.split("-").map(Number);
      return [ends[0], ends[ends.length - 1] + 1];
    });
    return { start: Number(start), end: Number(start) + Number(duration), set, ranges };
  }

  const readSegment = ([job, start, duration, speed, style, set]) =>
    ({ ...readStretch(start, duration, set), job: jobs[job], speed, level: style % ramp.length,
       late: style >= ramp.length });

  const readSleep = ([start, duration, state, set]) =>
    ({ ...readStretch(start, duration, set), state: SLEEP_STATES[state] });

  function readChart(figure) {
    const svg = figure.querySelector("svg");
    const layer = svg.querySelector(".stretch");
    const [x, y, width, height] =
      ["x", "y", "width", "height"].map((name) => Number(layer.getAttribute(name)));
    const segments = table(figure.id.replace(".svg", ".data"))?.map(readSegment);
    const detail = add(svg, "svg", { x, y, width, height, class: "detail", "font-size": 11,
                                     "text-anchor": "middle" });
    svg.insertBefore(detail, layer);
    const ticks = svg.querySelector(".time-ticks");
    const drawnSleep = svg.querySelector(".sleep");
    const sleep = (drawnSleep && table("sleep.data")?.map(readSleep)) || [];
    return { svg, x, y, width, height, segments, sleep, detail, ticks, drawnSleep,
             drawn: svg.querySelector(".jobs") };
  }

  const xOf = (chart, time) => ((time - view.low) / span(view)) * chart.width;

  function boxesOf(chart, segment) {
    const left = Math.max(xOf(chart, segment.start), -2);
    const width = Math.min(xOf(chart, segment.end), chart.width + 2) - left;
    const row = chart.height / processors;
    return segment.ranges.map(([first, end]) =>
      ({ x: left, y: chart.height - end * row, width, height: (end - first) * row }));
  }

  const outline = (box) => `M${box.x.toFixed(2)} ${box.y.toFixed(2)}h${box.width.toFixed(2)}` +
                           `v${box.height.toFixed(2)}h${-box.width.toFixed(2)}z`;

  function drawSegments(chart, segments) {
    const fills = ramp.map(() => "");
    const edges = [...fills];
    const labels = [];
    let late = "";
    for (const segment of segments) {
      for (const box of boxesOf(chart, segment)) {
        const path = outline(box);
        fills[segment.level] += path;
        if (segment.late) late += path;
        else if (box.width > 3 && box.height > 2) edges[segment.level] += path;
        if (box.height >= 13 && box.width >= 7.6 * segment.job[0].length + 4)
          labels.push([segment, box]);
      }
    }
    fills.forEach((d, level) => d && add(chart.detail, "path", { d, fill: ramp[level][0] }));
    edges.forEach((d, level) => d && add(chart.detail, "path",
      { d, fill: "none", stroke: ramp[level][1], "stroke-width": 0.6, "stroke-opacity": 0.6 }));
    const hatching = `url(#${chart.svg.querySelector("pattern").id})`;
    add(chart.detail, "path", { d: late, fill: hatching, stroke: facts.miss, "stroke-width": 1.6 });
    for (const [segment, box] of labels)
      add(chart.detail, "text", { x: box.x + box.width / 2, y: box.y + box.height / 2 + 4,
                                  fill: ramp[segment.level][1] }, segment.job[0]);
  }

  const isInView = ({ start, end }) => end > view.low && start < view.high;

  function drawSleep(chart) {
    const visible = chart.sleep.filter(isInView);
    const paint = (fill, stretches) => add(chart.detail, "path",
      { class: "sleep-detail", fill,
        d: stretches.flatMap((stretch) => boxesOf(chart, stretch)).map(outline).join("") });
    paint(facts.asleep, visible.filter(({ state }) => state === "Asleep"));
    paint(facts.sleepChange, visible.filter(({ state }) => state !== "Asleep"));
  }

  function drawJobs(chart) {
    const visible = chart.segments.filter(isInView);
    const boxes = visible.reduce((sum, segment) => sum + segment.ranges.length, 0);
    const detailed = view !== whole && boxes <= MAX_BOXES;
    chart.detail.replaceChildren();
    chart.drawn.style.display = detailed ? "none" : "";
    if (detailed) drawSegments(chart, visible);
    if (!chart.drawnSleep) return;
    // Without its table, sleep stays as it was drawn: stretched, and faint where it is an image.
    const exact = detailed && chart.sleep.length > 0;
    chart.drawnSleep.style.display = exact ? "none" : "";
    chart.drawnSleep.style.opacity = detailed && chart.drawnSleep.querySelector("image") ? 0.5 : 1;
    if (exact) drawSleep(chart);
  }

  function drawAxis(chart) {
    const [seconds, unit] = UNITS.find(([length]) => span(view) >= 5 * length) ?? [1, "s"];
    const rough = span(view) / seconds / 7;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((lead) => lead * power * 1.5 >= rough);
    const first = Math.ceil((view.low - facts.origin) / seconds / step);
    const y = Number(chart.ticks.dataset.y);
    const colour = "#5f6b76";
    chart.ticks.replaceChildren();
    for (let i = 0; i < 20; i++) {
      const value = (first + i) * step;
      const x = chart.x + xOf(chart, value * seconds + Number(facts.origin));
      if (x > chart.x + chart.width + 0.5) break;
      add(chart.ticks, "path", { d: `M${x} ${y}v4`, stroke: colour });
      add(chart.ticks, "text", { x, y: y + 18, fill: colour, "text-anchor": "middle" },
          brief(value, 12));
    }
    const title = chart.svg.querySelector(".x-title");
    title.textContent = title.textContent.replace(/\(\w+\)$/, `(${unit})`);
  }

  function draw(chart) {
    const left = ((view.low - whole.low) / span(whole)) * chart.width;
    const width = (span(view) / span(whole)) * chart.width;
    for (const layer of chart.svg.querySelectorAll(".stretch"))
      layer.setAttribute("viewBox", `${left} 0 ${width} ${layer.getAttribute("height")}`);
    chart.svg.classList.toggle("zoomed", span(whole) > 3 * span(view));
    drawAxis(chart);
    if (chart.segments) drawJobs(chart);
  }

  function show(middle, length) {
    length = Math.max(length, leastSpan);
    const low = Math.min(Math.max(middle - length / 2, whole.low), whole.high - length);
    view = length >= span(whole) * 0.999 ? whole : { low, high: low + length };
    charts.forEach(draw);
  }

  // Where the pointer is: in the plot's own units, and as a time and a processor.
  function locate(chart, event) {
    const point = new DOMPoint(event.clientX, event.clientY)
      .matrixTransform(chart.svg.getScreenCTM().inverse());
    const x = Math.min(Math.max(point.x - chart.x, 0), chart.width);
    const up = 1 - (point.y - chart.y) / chart.height;
    return { x, time: view.low + (x / chart.width) * span(view),
             processor: Math.floor(up * processors),
             inside: x > 0 && x < chart.width && up > 0 && up < 1 };
  }

  const processorsText = ({ set }) =>
    `on processors ${set.length > 80 ? set.slice(0, 80) + "…" : set}`;

  const describeSleep = (stretch) =>
    [stretch.state, `${timeText(stretch.start)} to ${timeText(stretch.end)} s`,
     processorsText(stretch)].join("\n");

  function describe(segment) {
    const [id, size, work, release, deadline, energy, lateness, why] = segment.job;
    return [
      `Job ${id}`,
      size ? `size ${size}, work ${Number(work)}` : "not in the workload",
      size && `window ${timeText(release)} to ${timeText(deadline)} s`,
      `runs ${timeText(segment.start)} to ${timeText(segment.end)} s ` +
        `at speed ${brief(segment.speed, 4)}`,
      processorsText(segment),
      energy && `measured energy ${Number(energy)} J`,
      why && `${lateness ? `${Number(lateness)} s late` : "never finished"}: ${why}`,
    ].filter(Boolean).join("\n");
  }

  function segmentAt(chart, { time, processor }) {
    const under = (stretches, margin) => stretches.find(({ start, end, ranges }) =>
      start - margin <= time && time < end + margin &&
      ranges.some(([first, past]) => first <= processor && processor < past));
    return under(chart.segments, 0) ?? under(chart.sleep, 0) ??
           under(chart.segments, span(view) / chart.width);
  }

  function hover(chart, event) {
    const place = locate(chart, event);
    const segment = place.inside && chart.segments && segmentAt(chart, place);
    tip.hidden = !segment;
    if (!segment) return;
    tip.textContent = segment.job ? describe(segment) : describeSleep(segment);
    tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
    const below = event.clientY + 16 + tip.offsetHeight < innerHeight;
    tip.style.top = `${event.clientY + (below ? 16 : -10 - tip.offsetHeight)}px`;
  }

  function listen(chart) {
    const band = add(chart.svg, "rect", { y: chart.y, height: chart.height, width: 0,
                                          fill: "#0072b2", opacity: 0.25 });
    let anchor = null;
    const release = () => {
      anchor = null;
      band.setAttribute("width", 0);
    };
    chart.svg.classList.add("zoomable");
    chart.svg.addEventListener("pointerdown", (event) => {
      if (event.button === 0) anchor = locate(chart, event);
    });
    chart.svg.addEventListener("pointermove", (event) => {
      if (!anchor) return hover(chart, event);
      const { x } = locate(chart, event);
      tip.hidden = true;
      band.setAttribute("x", chart.x + Math.min(x, anchor.x));
      band.setAttribute("width", Math.abs(x - anchor.x));
    });
    window.addEventListener("pointerup", (event) => {
      const place = anchor && locate(chart, event);
      if (place && Math.abs(place.x - anchor.x) > 4)
        show((place.time + anchor.time) / 2, Math.abs(place.time - anchor.time));
      release();
    });
    chart.svg.addEventListener("pointercancel", release);
    chart.svg.addEventListener("pointerleave", () => { tip.hidden = true; });
    chart.svg.addEventListener("dblclick", () => show(0, Infinity));
  }

  function addControls(before) {
    const bar = before.parentNode.insertBefore(add(document.body, "div", { id: "zoom" }), before);
    add(bar, "span", {}, "Drag across a chart to zoom in time. " + (jobs
      ? "Point at a job for its details."
      : "There are too many jobs to list here: see schedule.csv."));
    const moves = [["←", "Earlier", -0.5, 1], ["→", "Later", 0.5, 1], ["+", "Zoom in", 0, 0.5],
                   ["−", "Zoom out", 0, 2], ["Reset", "Show all", 0, Infinity]];
    for (const [label, title, shift, factor] of moves)
      add(bar, "button", { title, "aria-label": title }, label).addEventListener("click", () =>
        show(view.low + (0.5 + shift) * span(view), factor * span(view)));
  }

  const figures = [...document.querySelectorAll("figure")]
    .filter((figure) => figure.querySelector(".stretch"));
  const charts = figures.map(readChart);
  const tip = add(document.body, "div", { id: "tip", hidden: "" });
  charts.forEach(listen);
  addControls(figures[0]);
})();
