from playwright.sync_api import expect


def test_rows_are_added_and_removed_and_the_result_can_be_linked(visit):
    page = visit("reader", "/calculators/")
    page.get_by_role("link", name="Пропускная способность для грузового движения").click()
    exact = page.locator("[data-result=exact_pairs] .number")
    expect(exact).to_have_text("20,2")  # 32 · 0.85 − 4 · 1.3 − 1 · 1.8

    page.get_by_role("button", name="Удалить строку").first.click()
    expect(page.get_by_text("Исходные данные изменены")).to_be_visible()
    page.get_by_role("button", name="Добавить строку").click()
    page.keyboard.type("3")
    page.keyboard.press("Tab")
    page.keyboard.type("полтора\n")
    expect(page.get_by_text("Нужно число, а указано «полтора».")).to_be_visible()
    expect(page.get_by_label("Коэффициент съема").last).to_be_focused()

    page.get_by_label("Коэффициент съема").last.fill("1,5")
    page.keyboard.press("Enter")
    expect(exact).to_have_text("20,9")  # 32 · 0.85 − 1 · 1.8 − 3 · 1.5
    expect(visit("station", page.url).locator("[data-result=exact_pairs] .number")).to_have_text("20,9")
