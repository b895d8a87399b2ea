// The office's copy of a notice.

import { printButton, showSheet } from "./sheet.js";

const { data, words } = JSON.parse(document.getElementById("notice").textContent);
document.getElementById("print-area").prepend(printButton());
await showSheet(document.getElementById("sheet-area"), data, words);
