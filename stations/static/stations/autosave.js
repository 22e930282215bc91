// Saving for text and tables alike. Until the server has acknowledged an edit, a copy stays in
// localStorage, so a dropped connection, a closed tab or an expired sign-in loses nothing.

import { element, post } from "./dom.js"

const RETRY_MS = 4000
const UNANSWERED_KEPT = 5

/** Storage may be full or switched off; the warning on leaving the page still holds then. */
function stored(action) {
  try {
    return action(localStorage)
  } catch {
    return null
  }
}

const keyOf = (path) => `techmap:${document.body.dataset.user}:${path}`

/** Whether this browser holds an edit of that page which the server has not acknowledged. */
export const hasUnsent = (path) => Boolean(stored((storage) => storage.getItem(keyOf(path))))

export class Autosave {
  /**
   * `editor` has: content(), the JSON to send; load(content); render(content, other), a node for
   * the conflict dialog; same(a, b); saved(reply, sent); and optionally refused(reply, sent) and
   * merge(theirs, version), which gives content with both edits or null.
   */
  constructor(editor, { version, delay }) {
    Object.assign(this, { editor, version, delay, edits: 0, acknowledged: 0, busy: null, paused: false })
    this.unanswered = [] // contents sent without a reply, which the server may have stored
    this.url = location.pathname
    this.key = keyOf(this.url)
    this.indicator = document.querySelector("[data-save-state]")
    document.querySelector("[data-save]").addEventListener("click", () => this.save())
    addEventListener("online", () => this.save())
    document.addEventListener("visibilitychange", () => this.save())
    addEventListener("keydown", (event) => {
      if ((event.ctrlKey || event.metaKey) && event.code === "KeyS") {
        event.preventDefault()
        this.save()
      }
    })
    addEventListener("beforeunload", (event) => this.dirty && !this.leaving && event.preventDefault())
    document.addEventListener("click", (event) => this.saveBeforeLeaving(event, event.target.closest("a[href]")))
    // Captured, so that a form's own question is asked once, after the save.
    document.addEventListener("submit", (event) => this.saveBeforeLeaving(event, event.target), true)
    this.show("saved", "Все сохранено")
  }

  get dirty() {
    return this.edits !== this.acknowledged
  }

  /** Pick up an edit that an earlier visit could not send. True if there was one. */
  recover() {
    this.copy = stored((storage) => storage.getItem(this.key))
    if (!this.copy) return false
    const kept = JSON.parse(this.copy)
    if (this.editor.same(kept.content, this.editor.content())) {
      this.forget()
      return false
    }
    this.version = kept.version
    this.editor.load(kept.content)
    this.changed(0)
    return true
  }

  changed(delay = this.delay) {
    this.edits += 1
    this.keep()
    // A lost connection or sign-in stays on show while the user types on.
    if (!this.unreachable) this.show("dirty", "Есть несохраненные изменения")
    this.later(delay)
  }

  later(delay) {
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.save(), delay)
  }

  keep() {
    const copy = JSON.stringify({ version: this.version, content: this.editor.content() })
    this.kept = stored((storage) => (storage.setItem(this.key, copy), true))
    if (this.kept) this.copy = copy
  }

  /** Drop our own copy, but not one that another tab has put in its place. */
  forget() {
    stored((storage) => storage.getItem(this.key) === this.copy && storage.removeItem(this.key))
  }

  async save() {
    while (this.busy) await this.busy
    if (!this.dirty || this.paused) return
    this.busy = this.send().finally(() => (this.busy = null))
    await this.busy
  }

  async send() {
    const [edits, sent] = [this.edits, this.editor.content()]
    if (!this.unreachable) this.show("saving", "Сохраняется…")
    const { status, data } = await post(this.url, { ...sent, version: this.version }).catch(() => ({ status: 0 }))
    this.unreachable = false
    if (status === 200) return this.acknowledge(data, sent, edits)
    if (status === 412 && data.current) {
      // Our own save, whose reply was lost on the way, is no conflict.
      if (this.editor.same(data.current, sent)) return this.acknowledge(data.current, sent, edits)
      if (!this.unanswered.some((earlier) => this.editor.same(data.current, earlier))) return this.choose(data.current)
      this.version = data.current.version
      this.unanswered = []
      return this.send()
    }
    if (status === 401 || data?.code === "csrf_failed") {
      const link = element("a", { href: document.body.dataset.signIn, target: "_blank" }, "войдите снова")
      this.show("failed", "Сеанс истек: ", link, ", и правки сохранятся")
    } else if (status === 0 || status >= 500) {
      if (edits !== this.lastUnanswered) this.unanswered = [...this.unanswered.slice(0, UNANSWERED_KEPT - 1), sent]
      this.lastUnanswered = edits
      const advice = this.kept ? "Правки остаются в браузере и будут отправлены" : "Не закрывайте страницу"
      const cause = data?.message ?? (status ? "Сервер не отвечает." : "Нет связи с сервером.")
      this.show("failed", `${cause} ${advice}`)
    } else {
      this.editor.refused?.(data, sent)
      return this.show("failed", data.message)
    }
    this.unreachable = true
    this.later(RETRY_MS)
  }

  acknowledge(reply, sent, edits) {
    this.version = reply.version
    this.acknowledged = edits
    this.unanswered = []
    this.editor.saved(reply, sent)
    if (this.dirty) {
      this.keep()
      return this.show("dirty", "Есть несохраненные изменения")
    }
    this.forget()
    this.show("saved", "Все сохранено")
  }

  /** Someone else saved first: show both versions and let the user choose. */
  choose(theirs) {
    this.paused = true
    this.show("failed", "Не сохранено: эти данные изменил кто-то другой")
    const merged = this.editor.merge?.(theirs, this.version)
    const decide = (keepMine) => {
      dialog.remove()
      this.paused = false
      this.version = theirs.version
      if (keepMine) return this.changed(0)
      this.editor.load(theirs)
      this.acknowledge(theirs, this.editor.content(), this.edits)
    }
    const keepBoth = () => {
      this.editor.load(merged)
      decide(true)
    }
    const offer = element(
      "p",
      { class: "notice actions" },
      "Ваши правки не пересекаются.",
      element("button", { type: "button", class: "primary", onclick: keepBoth }, "Объединить оба варианта"),
    )
    const option = (title, content, other, label, keepMine) =>
      element(
        "section",
        { class: "card" },
        element("h3", {}, title),
        element("div", { class: "scroll", tabindex: 0 }, this.editor.render(content, other)),
        element("p", {}, element("button", { type: "button", onclick: () => decide(keepMine) }, label)),
      )
    const dialog = element(
      "dialog",
      { "aria-labelledby": "conflict", oncancel: (event) => event.preventDefault(), onclose: () => dialog.showModal() },
      // The user may be in mid-sentence, and a space must not press a button.
      element("h2", { id: "conflict", tabindex: -1, autofocus: true }, "Пока вы работали, эти данные изменил кто-то другой"),
      element("p", { class: "hint" }, "Сравните варианты и выберите один. Нужное из другого можно скопировать."),
      merged ? offer : "",
      element(
        "div",
        { class: "columns" },
        option("Ваш вариант", this.editor.content(), theirs, "Сохранить мой вариант", true),
        option("Сохраненный вариант", theirs, this.editor.content(), "Оставить сохраненный", false),
      ),
    )
    document.body.append(dialog)
    dialog.showModal()
    for (const side of dialog.querySelectorAll(".scroll")) {
      const first = side.querySelector(".differs")
      if (first) side.scrollTop = first.getBoundingClientRect().top - side.getBoundingClientRect().top - side.clientHeight / 3
    }
  }

  async saveBeforeLeaving(event, target) {
    if (!target || !this.dirty || this.leaving || event.defaultPrevented) return
    if (target.target === "_blank" || event.ctrlKey || target.closest("[contenteditable]")) return
    event.preventDefault()
    event.stopPropagation()
    await this.save()
    if (this.paused) return
    if (this.dirty && !confirm("Изменения не сохранены на сервере. Все равно продолжить?")) return
    this.leaving = true
    if (target.href) location.assign(target.href)
    // A form ignores a request made while its own submit event is still under way.
    else setTimeout(() => target.requestSubmit(event.submitter))
    setTimeout(() => (this.leaving = false), 1000)
  }

  show(state, ...content) {
    this.indicator.dataset.state = state
    this.indicator.replaceChildren(...content)
  }
}
