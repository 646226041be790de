"""The pattern editor, driven with a real mouse and keyboard."""

from playwright.sync_api import expect


class Canvas:
    """Points are shares of the canvas's width and height."""

    def __init__(self, app):
        self.app = app
        self.page = page = app.page
        self.stage = page.locator("#editor-stage")
        self.text = page.locator("#pattern-text")
        self.error = page.locator("#pattern-error")
        self.panel = page.locator(".editor-panel")

    def node(self, variable):
        return self.page.locator(f'.editor-node[data-variable="{variable}"]')

    def edge(self, source, target):
        return self.page.locator(f'.editor-edge[data-ends="{source} {target}"]')

    def chip(self, type_name):
        return self.page.locator(f'.editor-types [data-type="{type_name}"]')

    def control(self, name):
        return self.page.locator(f'[data-control="{name}"]')

    def point(self, x, y):
        box = self.stage.bounding_box()
        return box["x"] + x * box["width"], box["y"] + y * box["height"]

    def centre(self, element):
        box = element.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def hold(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=3)

    def drag(self, start, end):
        self.hold(start, end)
        self.page.mouse.up()

    def add(self, type_name, x, y):
        self.drag(self.centre(self.chip(type_name)), self.point(x, y))

    def connect(self, source, target):
        self.drag(self.centre(self.node(source)), self.centre(self.node(target)))

    def move(self, variable, x, y):
        self.drag(self.centre(self.node(variable)), self.point(x, y))

    def pick(self, text, key="Enter"):
        """Choose from the open list by typing."""
        expect(self.panel.locator("input")).to_be_focused()
        self.page.keyboard.type(text)
        self.page.keyboard.press(key)
        if key == "Enter":
            expect(self.panel).to_have_count(0)

    def write(self, text):
        """Replace the pattern's text, and wait until the drawing has followed."""
        before = self.page.evaluate("graphlode.editor.current().rev")
        self.text.fill(text)
        self.app.until(f"() => graphlode.editor.current().rev > {before}")

    def shows(self, text):
        expect(self.text).to_have_value(text)

    def places(self):
        """Where each node is on the screen."""
        nodes = self.page.locator(".editor-node").all()
        return {node.get_attribute("data-variable"): self.centre(node) for node in nodes}
