"""The Near match view."""

from playwright.sync_api import expect

from tests.browser.drawing import Canvas


def test_one_click_leads_from_no_match_to_the_near_matches(app, page):
    app.open("paper-example", pattern="(a:A)--(b:B)--(c:B)--(a)")
    page.get_by_role("button", name="Show near matches").click()
    notes = page.locator("#cards .card-note")
    expect(notes.first).to_have_text("2 of 3 edges; 1 bridged through 11")
    app.settle()
    assert app.state()["mode"] == "near" and app.scores()[:2] == [0.9, 0.6]
    expect(page.locator("#notices")).to_contain_text("Approximate for")
    expect(page.locator("#gap-table tbody tr")).to_have_text(["b – c7 — 11 — 1"])

    picture = page.locator("#stage .picture")
    expect(picture.locator("[data-node]")).to_have_count(4)
    expect(picture.locator("[data-edge]")).to_have_count(5)
    for words in ("Missing edge", "Bridge", "In between"):
        expect(picture.get_by_text(words, exact=True)).to_be_visible()
    picture.locator('[data-node="11"]').click()
    expect(page.get_by_role("button", name="Exclude")).to_be_visible()

    page.locator('#tab-list [data-tab="table"]').click()
    expect(page.locator("#match-table tbody tr").first).to_contain_text("missing")


def test_a_revision_marks_what_stayed_and_what_changed(app, page):
    app.open("paper-example", mode="near", pattern="(a:A)--(b:A)--(c:A)--(d:B)", near={"k": 2})
    notes, picture = page.locator("#cards .card-note"), page.locator("#stage .picture")
    expect(notes).to_have_text(["3 of 3 edges"] * 2)
    expect(page.locator("#gap-table")).to_have_count(0)

    canvas = Canvas(app)
    canvas.connect("a", "d")
    expect(notes.first).to_contain_text("4 of 4 edges")
    expect(notes.first).to_contain_text("All stayed from #")
    app.settle()

    canvas.text.fill("(a:A)--(b:A)--(c:A)--(d:B)--(a), (d)--(e:C)")
    expect(notes.first).to_contain_text("4 stayed from #1, 1 new")
    expect(page.locator("#revision")).to_contain_text("New: 11")
    expect(picture.get_by_text("Changed", exact=True)).to_be_visible()
