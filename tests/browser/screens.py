"""What a user does on a page, in the user's terms."""

from playwright.sync_api import expect

# navigator.clipboard would rewrite the markup; a copy event passes it on as it is.
COPY = """offered => {
  const fill = (event) => {
    for (const [kind, data] of Object.entries(offered)) event.clipboardData.setData(kind, data)
    event.preventDefault()
    event.stopPropagation()
  }
  addEventListener("copy", fill, { capture: true, once: true })
  document.execCommand("copy")
}"""

# The editor learns of a click or an arrow key a moment later, and a test types sooner than any person.
PUT_CURSOR = "({ editor }, place) => { editor.commands.focus(place); editor.view.focus() }"


def sign_in(page, username, password):
    page.get_by_label("Имя пользователя").fill(username)
    page.get_by_label("Пароль").fill(password)
    page.get_by_role("button", name="Войти").click()
    expect(page.get_by_role("button", name="Войти")).to_be_hidden()


def save_state(page):
    return page.locator("[data-save-state]")


def expect_saved(page):
    expect(save_state(page)).to_have_text("Все сохранено")


def paste(page, text="", html=""):
    """Paste at the cursor through the browser's clipboard, as Excel and Word fill it."""
    offered = {kind: data for kind, data in (("text/plain", text), ("text/html", html)) if data}
    page.evaluate(COPY, offered)
    page.keyboard.press("ControlOrMeta+V")


class SheetScreen:
    """Any editable table. Rows are counted from 1, as the page shows them."""

    def __init__(self, page):
        self.page = page

    def cell(self, heading, row=None):
        return self.page.get_by_label(f"{heading}, строка {row}" if row else heading, exact=True)

    def column(self, heading):
        cells = self.page.locator(f'[data-sheet] [aria-label^="{heading}, строка"]')
        return cells.evaluate_all("nodes => nodes.map(node => node.value)")

    def press(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()

    def save(self):
        self.press("Сохранить")
        expect_saved(self.page)


class TextScreen:
    """The editor of one subsection."""

    def __init__(self, page):
        self.page = page
        self.text = page.get_by_role("textbox", name="Текст подраздела")

    def press(self, button, menu=None):
        if menu:
            self.page.locator("summary", has_text=menu).click()
        self.page.get_by_role("button", name=button, exact=True).click()

    def type_at(self, place, words):
        """``place`` is "start", "end" or a position, which is 1 before the first letter."""
        self.text.evaluate(PUT_CURSOR, place)
        self.page.keyboard.type(words)

    def append(self, paragraph):
        self.type_at("end", f"\n{paragraph}")

    def save(self):
        self.press("Сохранить")
        expect_saved(self.page)
