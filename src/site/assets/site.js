// What every page does: shows times in the reader's zone, and keeps its live parts up to date.
import { keepLive, showLocalTimes } from "./page.js";

showLocalTimes(document);
setInterval(() => showLocalTimes(document), 30_000);
document.querySelectorAll("[data-events]").forEach(keepLive);
