// Adds and removes the rows of a calculator's lists. The server reads rows by their order.

for (const list of document.querySelectorAll(".calc-rows")) {
  const body = list.querySelector("tbody");
  const add = list.querySelector("[data-add]");

  add.addEventListener("click", () => {
    body.append(list.querySelector("template").content.cloneNode(true));
    body.lastElementChild.querySelector("input").focus();
  });
  body.addEventListener("click", ({ target }) => {
    if (!target.closest("[data-remove]")) return;
    target.closest("tr").remove();
    add.focus();
  });
}

// A result must not pass for the answer to values that have changed since.
const form = document.querySelector(".calc-form");
const outdate = () => document.querySelector(".calc-outcome").classList.add("outdated");
form.addEventListener("input", outdate);
form.addEventListener("click", ({ target }) => target.closest("[data-remove]") && outdate());
form.querySelector('[aria-invalid="true"]')?.focus();
