// What was typed into a long form outlives an expired sign-in or an error page.
//
// Sending a form leaves a note in sessionStorage, with its fields if it has a textarea.
// The next page tells how that went: the sign-in or an error page means that the text was not taken,
// and any other page drops the copy.

const KEY = "techmap:typed"
const { user } = document.body.dataset
const here = location.pathname + location.search

const fieldsOf = (form) =>
  [...form.elements].filter((field) => field.name && !field.matches("button, [type=file], [type=password], [name=csrfmiddlewaretoken]"))
const signature = (form) => [form.getAttribute("action"), ...fieldsOf(form).map((field) => field.name)].join()

function store(copy) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(copy))
  } catch {
    // Storage is full or switched off; the form is sent all the same.
  }
}

function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(KEY))
  } catch {
    return null
  }
}

function restore(copy) {
  const form = [...document.forms].find((each) => signature(each) === copy.form)
  const notice = Object.assign(document.createElement("p"), { className: "notice warning kept", role: "status" })
  if (!form) {
    notice.textContent = `Эта форма больше недоступна. Ваш текст не был сохранен:\n${copy.text}`
    return document.querySelector("main .page").prepend(notice)
  }
  for (const field of fieldsOf(form)) {
    const values = copy.values[field.name]
    if (field.options) for (const option of field.options) option.selected = values.includes(option.value)
    else if (field.matches("[type=checkbox], [type=radio]")) field.checked = values.includes(field.value)
    else field.value = values[0] ?? ""
  }
  notice.textContent = "Набранный текст восстановлен, но еще не сохранен. Отправьте его еще раз."
  form.prepend(notice)
  form.closest("details")?.setAttribute("open", "")
  form.dispatchEvent(new Event("input", { bubbles: true }))
  form.querySelector("textarea").focus()
}

addEventListener("submit", ({ target: form, defaultPrevented }) => {
  const text = [...form.querySelectorAll("textarea")].map((field) => field.value).join("\n").trim()
  if (defaultPrevented || !user || form.method !== "post") return
  const sent = new FormData(form)
  const values = text ? Object.fromEntries(fieldsOf(form).map(({ name }) => [name, sent.getAll(name)])) : {}
  store({ user, page: here, action: new URL(form.action).pathname, form: signature(form), values, text })
})

// By then the page's own scripts are listening to the form.
addEventListener("DOMContentLoaded", () => {
  const copy = stored()
  if (!copy) return
  if (!user || document.querySelector("[data-failure]")) {
    store({ ...copy, lost: true })
    // The sign-in would lead to the form's action, which may not be a page.
    const next = document.querySelector("input[name=next]")
    if (next?.value === copy.action) next.value = copy.page
  } else if (!copy.lost || copy.user !== user) {
    store(null)
  } else if (copy.page === here) {
    store(null)
    if (copy.text) restore(copy)
  }
})
