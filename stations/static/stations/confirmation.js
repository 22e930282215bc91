// Asking before a save with serious consequences. The server works them out, and stores nothing
// until the page sends their mark back.

import { element } from "./dom.js"

const DECLINED = "Не сохранено. Нажмите «Сохранить», чтобы подтвердить или отменить правки"
const UNFINISHED = "Не сохранено. Закончите строку или нажмите «Сохранить»"

/** Make a table's editor ask first. Its autosave needs no other change. */
export function askBeforeSaving(editor, autosave) {
  const { content, refused, saved } = editor
  let confirmed = ""
  let declined = false // after «Отмена», only a save that the user asks for brings the question back
  let typedRow = null // the question waits while the cursor is in the row that is being typed
  let postponed = false

  editor.content = () => Object.assign(content(), { confirmed })
  editor.saved = (reply, sent) => {
    confirmed = ""
    declined = false
    saved(reply, sent)
  }
  editor.refused = (reply, sent) => {
    refused(reply, sent)
    if (reply.code !== "unconfirmed") return
    postponed = !declined && document.activeElement.dataset.y === typedRow
    if (declined) reply.message = DECLINED
    else if (postponed) reply.message = UNFINISHED
    // If the user has typed on, the next save asks about the newer rows.
    else if (editor.same(sent, content())) ask(reply)
  }
  const askAgain = () => {
    declined = false
    typedRow = null
  }
  addEventListener("input", ({ target }) => {
    typedRow = target.dataset.y ?? null
  })
  addEventListener("click", ({ target }) => {
    if (target.closest("button")) typedRow = null
  })
  addEventListener("focusout", () => postponed && autosave.later(0))
  document.querySelector("[data-save]").addEventListener("click", askAgain)
  addEventListener("keydown", (event) => {
    if ((event.ctrlKey || event.metaKey) && event.code === "KeyS") askAgain()
  })

  async function ask({ topics, mark, current }) {
    autosave.paused = true
    const answer = await question(topics)
    autosave.paused = false
    if (answer === "save") {
      confirmed = mark
      autosave.save()
    } else if (answer === "discard") {
      editor.load(current)
      autosave.acknowledge(current, editor.content(), autosave.edits)
    } else {
      declined = true
      autosave.show("failed", DECLINED)
    }
  }
}

/** Resolves to "save", "discard", or "" for «Отмена» and Escape. */
function question(topics) {
  const item = ({ text, serious }) => element("li", {}, serious ? element("strong", {}, text) : text)
  const lists = topics.flatMap(({ title, consequences }) => [
    element("h3", {}, title),
    element("ul", {}, ...consequences.map(item)),
  ])
  const button = (label, answer, kind) =>
    element("button", { type: "button", class: kind, onclick: () => dialog.close(answer) }, label)
  const dialog = element(
    "dialog",
    { class: "question", "aria-labelledby": "question" },
    // The user may be in mid-word, and a space must not press a button.
    element("h2", { id: "question", tabindex: -1, autofocus: true }, "Сохранить изменения участка?"),
    element("div", { class: "consequences", tabindex: 0, role: "group", "aria-label": "Последствия" }, ...lists),
    element(
      "p",
      { class: "actions" },
      button("Сохранить изменения", "save", "primary"),
      button("Отмена", ""),
      button("Вернуть как было", "discard"),
      element("span", { class: "hint" }, "После отмены правки остаются на странице несохраненными."),
    ),
  )
  document.body.append(dialog)
  dialog.showModal()
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove()
      resolve(dialog.returnValue)
    })
  })
}
