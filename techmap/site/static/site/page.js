// Behaviour that any page may ask for with a data attribute.

import "./typed.js"

document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm
  if (question && !confirm(question)) event.preventDefault()
})

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submit]")) event.target.form.requestSubmit()
})

document.addEventListener("click", (event) => {
  if (event.target.matches("[data-back]")) history.back()
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (!menu.contains(event.target) || event.target.matches("a, button[type=button]")) menu.open = false
  }
})

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open")
})

const side = document.querySelector(".side")
const current = side?.querySelector("[aria-current]")
if (current) side.scrollTop = current.offsetTop - side.clientHeight / 2

const refreshing = document.querySelector("[data-refresh]")
if (refreshing) setTimeout(() => location.reload(), 1000 * refreshing.dataset.refresh)
