// A submission's page: shows its sources with the line at fault, and waits for its report.
import { showSource } from "./editor.js";
import { byId, fetchPart, parse, watch } from "./student-watch.js";

/** @type {HTMLElement[]} */
const listings = Array.from(document.querySelectorAll("pre[data-source-in]"));

/** @param {HTMLElement} result */
function showSources(result) {
  const { faultyFile, faultyLine } = result.dataset;
  for (const [place, listing] of listings.entries()) {
    const markedLine = String(place) === faultyFile ? Number(faultyLine) : null;
    showSource(listing, { language: listing.dataset.sourceIn, markedLine });
  }
  const faulty = listings[Number(faultyFile)];
  for (const button of faulty ? result.querySelectorAll("[data-go-to-line]") : []) {
    button.removeAttribute("hidden");
    button.addEventListener("click", () => {
      faulty.focus({ preventScroll: true });
      faulty.querySelector(".marked")?.scrollIntoView({ block: "center" });
    });
  }
}

async function refreshCounting() {
  const response = await fetchPart(location.href);
  const counting = response?.ok && parse(await response.text()).getElementById("counting");
  if (counting) byId("counting").replaceWith(counting);
}

const first = /** @type {HTMLElement} */ (document.querySelector(".result"));
showSources(first);
if (first.dataset.state !== "done") {
  watch(location.pathname, location.search, result => {
    showSources(result);
    refreshCounting();
  });
}
