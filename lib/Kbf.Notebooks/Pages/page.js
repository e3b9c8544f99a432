// The article's own controls: folding code, and the table of contents.
(() => {
  "use strict";
  const fold = document.getElementById("kbf-fold");
  fold?.addEventListener("click", () => {
    const hidden = document.body.classList.toggle("kbf-folded");
    document.querySelectorAll(".kbf-code").forEach(code => { code.open = !hidden; });
    fold.textContent = hidden ? "Show code" : "Hide code";
  });

  const contents = document.querySelector(".kbf-article > nav details");
  if (!contents) return;
  const beside = matchMedia("(min-width: 1140px)");
  beside.onchange = () => { contents.open = beside.matches; };
  beside.onchange();

  const entries = [...contents.querySelectorAll("a")].map(link => [link, document.getElementById(link.getAttribute("href").slice(1))]);
  addEventListener("scroll", () => {
    const current = entries.findLast(([, heading]) => heading.getBoundingClientRect().top < 140);
    entries.forEach(entry => entry[0].classList.toggle("kbf-current", entry === current));
  }, { passive: true });
})();
