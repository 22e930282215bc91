// Shows under each passage what it would replace in the subsection chosen for it.

function show(row) {
  const present = document.getElementById(`present-${row.querySelector("select").value}`)
  const adds = row.querySelector("input[type=checkbox]")
  adds.closest("label").hidden = !present
  const shown = present && !adds.checked ? [present.content.cloneNode(true)] : []
  row.querySelector("[data-replaced]").replaceChildren(...shown)
}

for (const row of document.querySelectorAll("[data-passage]")) {
  row.addEventListener("change", () => show(row))
  show(row)
}
