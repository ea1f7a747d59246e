// Appended to a run's report by test_browser.py: acts as a reader would, and notes what it sees.
(() => {
  const chart = document.getElementById("executed.svg").querySelector("svg");
  const plot = chart.querySelector(".stretch");
  const texts = (parent, selector) =>
    [...parent.querySelectorAll(selector)].map((element) => element.textContent);

  // At shares of the plot's width and height.
  function point(type, across, down) {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => +plot.getAttribute(key));
    const at = new DOMPoint(x + across * width, y + down * height)
      .matrixTransform(chart.getScreenCTM());
    chart.dispatchEvent(new PointerEvent(type, { clientX: at.x, clientY: at.y, bubbles: true }));
  }

  function hover(across, down) {
    point("pointermove", across, down);
    const tip = document.getElementById("tip");
    return tip.hidden ? null : tip.textContent;
  }

  const ticks = () => [...document.querySelectorAll(".time-ticks")].map((g) => texts(g, "text"));
  const seen = { ticks: ticks(), upper: hover(0.25, 0.25), lower: hover(0.25, 0.75) };
  point("pointerdown", 0.39, 0.5);
  point("pointermove", 0.5, 0.5);
  point("pointerup", 0.61, 0.5);
  Object.assign(seen, { zoomedTicks: ticks(), zoomedLabels: texts(chart, ".detail text"),
                        zoomedHover: hover(0.75, 0.75),
                        zoomedSleep: chart.querySelector(".sleep-detail")?.getAttribute("d")
                          .match(/M/g).length });
  document.querySelector("#zoom [title='Show all']").click();
  Object.assign(seen, { resetTicks: ticks(), cells: texts(document, "td"),
                        injected: document.querySelectorAll("img, marquee").length });
  document.title = JSON.stringify(seen);
})();
