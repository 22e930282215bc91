// Keeps the list of exports current while one is under way, and leaves the forms alone.

const PAUSE_MS = 1500
const list = document.querySelector("[data-progress]")
const offline = document.querySelector("[data-offline]")
let shown = ""

function show(html) {
  if (html === shown) return
  const opened = [...list.querySelectorAll("details[open]")].map((details) => details.id)
  const focused = list.contains(document.activeElement) && document.activeElement.id
  list.innerHTML = shown = html
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "")
  if (focused) document.getElementById(focused)?.focus()
}

while (list.querySelector("[data-under-way]")) {
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS))
  try {
    const response = await fetch("?progress", { redirect: "error" })
    if (response.ok) show(await response.text())
    offline.hidden = response.ok
  } catch {
    offline.hidden = false
  }
}
