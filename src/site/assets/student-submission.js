// A submission's page: shows its sources with the lines at fault, and waits for its report.
import { showSource } from "./editor.js";
import { byId, fetchPart, lineButtons, parse, watch } from "./student-watch.js";

/** @type {HTMLElement[]} */
const listings = Array.from(document.querySelectorAll("pre[data-source-in]"));

/** @param {HTMLElement} result */
function showSources(result) {
  const buttons = lineButtons(result);
  for (const [place, listing] of listings.entries()) {
    const own = buttons.filter(({ file }) => file === place);
    showSource(listing, { language: listing.dataset.sourceIn, marks: own });
    for (const { button, line } of own) {
      button.hidden = false;
      button.onclick = () => {
        listing.focus({ preventScroll: true });
        listing.firstElementChild?.children[line - 1]?.scrollIntoView({ block: "center" });
      };
    }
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
