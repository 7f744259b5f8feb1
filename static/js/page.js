// What every page gains with JavaScript: its link in sight in the menu, countdowns, wide tables that the keyboard
// can scroll, and no half-typed dates.

// With every system on, the rail is taller than a small screen.
const rail = document.querySelector(".has-rail .masthead");
const here = rail?.querySelector("[aria-current]");
if (here && here.offsetTop + here.offsetHeight > rail.clientHeight) rail.scrollTop = here.offsetTop - rail.clientHeight / 2;

const countdowns = [...document.querySelectorAll("[data-countdown]")];
const NEAR_SECONDS = 5 * 60;

// The visitor's own clock may be wrong, and only the server's closes a gate.
async function serverClock() {
  const answer = await fetch("/api/v1/time/");
  const offset = Date.parse((await answer.json()).now) - Date.now();
  return () => Date.now() + offset;
}

function show(countdown, now) {
  const left = Math.floor((Date.parse(countdown.dataset.countdown) - now) / 1000);
  const days = Math.floor(left / 86400);
  const time = new Date(Math.max(left, 0) * 1000).toISOString().slice(11, 19);
  countdown.textContent = left < 0 ? countdown.dataset.over : days ? `${days} ${countdown.dataset.days} ${time}` : time;
  countdown.classList.toggle("is-near", left < NEAR_SECONDS);
}

async function runCountdowns() {
  let now = await serverClock();
  const tick = () => countdowns.forEach((countdown) => show(countdown, now()));
  tick();
  setInterval(tick, 250);
  setInterval(() => serverClock().then((clock) => (now = clock), () => {}), 60_000);
}

// With no answer from the server the countdown stays empty; the closing time stands beside it anyway.
if (countdowns.length) runCountdowns().catch(() => {});

const scrollable = new ResizeObserver((boxes) => {
  for (const { target } of boxes) {
    if (target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight) target.tabIndex = 0;
  }
});
document.querySelectorAll(".table-responsive, .error-summary ul, pre").forEach((box) => scrollable.observe(box));

// A browser sends a half-typed date or number as empty, which an optional field would take without a word.
document.addEventListener("submit", (event) => {
  const unfinished = [...event.target.elements].find((field) => field.validity?.badInput);
  if (!unfinished) return;
  event.preventDefault();
  unfinished.reportValidity();
});
