// Draws each {% chart spec title %}. A spec is
//   {labels: [text…], x: axis title, y: axis title, y2: right axis title, stacked: bool,
//    series: [{label, values, kind: "bar" | "line" | "step" | "area", axis: "y" | "y2", colour, dashed}]}
// Without `labels` the x axis is numeric and values are [x, y] points. A bar's value may be [from, to].
// A step or area holds its value until the next point. Values may be decimal strings, and null leaves a gap.
import "../vendor/chartjs/chart.umd.min.js";

const token = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const COLOURS = Object.fromEntries(["blue", "yellow", "navy", "green", "purple", "teal", "grey", "red"].map((name) => [name, token(`chart-${name}`)]));
// Red means trouble, so a series that names no colour gets it last.
const NAMES = Object.keys(COLOURS);
const FEW_LABELS = 8;

const short = (value, _index, ticks) => value.toLocaleString(document.documentElement.lang,
  ticks.some((tick) => Math.abs(tick.value) >= 1e6) ? { notation: "compact", maximumFractionDigits: 2 } : {});
const numeric = (value) => (Array.isArray(value) ? value.map(numeric) : value === null ? null : Number(value));

function dataset(series, index) {
  const colour = COLOURS[series.colour ?? NAMES[index % NAMES.length]];
  const isArea = series.kind === "area";
  return {
    type: series.kind === "bar" ? "bar" : "line",
    label: series.label,
    data: series.values.map(numeric),
    yAxisID: series.axis ?? "y",
    borderColor: colour,
    backgroundColor: isArea ? `${colour}40` : colour,
    borderWidth: series.kind === "bar" ? 0 : series.values.length > 200 ? 1 : 2,
    borderDash: series.dashed ? [6, 4] : [],
    pointRadius: series.kind === "line" && series.values.length <= 40 && !series.dashed ? 2 : 0,
    stepped: isArea || series.kind === "step",
    fill: isArea,
    maxBarThickness: 60,
    order: series.kind === "bar" || isArea ? 1 : 0,
  };
}

// A line's key is a piece of that line. Chart.js would draw a box, and dash its edge.
function legendKeys(chart) {
  return Chart.defaults.plugins.legend.labels.generateLabels(chart).map((key) => {
    const { type, fill, borderDash } = chart.data.datasets[key.datasetIndex];
    return type === "bar" || fill ? { ...key, pointStyle: "rect", lineWidth: 0 } : { ...key, pointStyle: "line", lineWidth: 2, lineDash: borderDash };
  }).sort((one, other) => one.datasetIndex - other.datasetIndex);
}

function draw(figure) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  const title = (text) => ({ display: Boolean(text), text });
  const stacked = Boolean(spec.stacked);
  // Hours and days can be guessed from their neighbours, but each of a few names must show.
  const ticks = spec.labels?.length <= FEW_LABELS ? { autoSkip: false, maxRotation: 60 } : { maxRotation: 0, autoSkipPadding: 16 };
  const scales = {
    x: { type: spec.labels ? "category" : "linear", stacked, title: title(spec.x), grid: { display: false }, ticks },
    y: { beginAtZero: true, stacked, title: title(spec.y), border: { display: false }, ticks: { callback: short, maxTicksLimit: 6 } },
  };
  if (spec.y2) scales.y2 = { position: "right", beginAtZero: true, title: title(spec.y2), grid: { display: false }, ticks: { precision: 0 } };
  if (spec.y === "%") scales.y.max = 100;
  // A long legend would otherwise take its room from the plot.
  figure.style.minHeight = `${13 + 1.25 * spec.series.length}rem`;
  figure.hidden = false;
  new Chart(figure.querySelector("canvas"), {
    data: { labels: spec.labels, datasets: spec.series.map(dataset) },
    options: {
      locale: document.documentElement.lang,
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: spec.labels ? "index" : "nearest", intersect: false },
      plugins: {
        legend: { display: spec.series.length > 1, align: "end", labels: { usePointStyle: true, pointStyleWidth: 26, boxHeight: 7, generateLabels: legendKeys } },
      },
      scales,
    },
  });
}

Chart.defaults.color = token("muted");
Chart.defaults.borderColor = token("line");
Chart.defaults.plugins.tooltip.backgroundColor = token("deep");
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
document.querySelectorAll("[data-chart]").forEach(draw);
