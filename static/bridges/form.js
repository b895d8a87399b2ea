import { drawSection } from "./section.js";

/** @type {HTMLFormElement} */
const form = document.querySelector("#bridge-form");

function typedNumber(text) {
  const arabic = text.replace(/[๐-๙]/g, (digit) => digit.charCodeAt(0) - "๐".charCodeAt(0));
  const number = Number(arabic.replace(/,(?=\d{3}(\D|$))/g, ""));
  return Number.isFinite(number) ? number : NaN;
}

function followSection(section) {
  const figure = section.querySelector("figure");
  const caption = figure.querySelector("figcaption");
  const words = figure.dataset;
  const redraw = () => {
    const given = { shape: form.elements["pier-shape"].value, smallest: Number(words.smallest) };
    for (const input of section.querySelectorAll("input")) {
      given[input.name.replace("pier-", "")] = typedNumber(input.value);
      if (input.dataset.shape) input.closest(".field").hidden = input.dataset.shape !== given.shape;
    }
    const { count, steel, problem } = drawSection(figure.querySelector("svg"), given);
    const steelShare = `${words.bars} ${count} · ${words.steel} ${(100 * steel).toFixed(2)}%`;
    caption.textContent = words[problem] ?? (count ? steelShare : words.empty);
    caption.classList.toggle("wrong", Boolean(problem));
  };
  section.addEventListener("input", redraw);
  window.addEventListener("pageshow", redraw); // the browser may have put values back
  redraw();
}

function followProvince(districts) {
  const { province, district } = form.elements;
  province.addEventListener("change", () => {
    const options = (districts[province.value] ?? []).map(([code, name]) => new Option(name, code));
    district.replaceChildren(district.options[0], ...options);
    district.value = "";
  });
}

const section = document.getElementById("section");
if (section) followSection(section);
const districts = document.getElementById("districts");
if (districts) followProvince(JSON.parse(districts.textContent));
document.getElementById("problems")?.focus();
