// The row of tools and the network's types, to drag onto the canvas or to click.
"use strict";
{
  const { actions, dom, gestures, palette, picker, schema, session, view } = window.graphlode.editorParts;
  const FILTER_FROM = 8;

  function chip({ label, types, count }, index) {
    const attributes = {
      class: "editor-chip",
      title: `${label}: ${count.toLocaleString("en")} nodes. Drag it onto the canvas, or click.`,
      "data-type": types[0] ?? "",
      tabindex: index ? -1 : 0,
      onpointerdown: (press) => press.button === 0 && gestures.dragType(press, types, press.currentTarget),
      onclick: (_, { detail }) => detail < 2 && actions.addNode(types), // A double click adds one node, not two.
    };
    const amount = types.length > 0 && dom.make("small", {}, dom.short(count));
    return dom.button(`type ${types}`, attributes, actions.typeMark(types), dom.make("span", {}, label), amount);
  }

  function chips(text) {
    const typed = schema.types.map(({ name, count }) => ({ label: name, types: [name], count }));
    const any = { label: "Any type", types: [], count: typed.reduce((total, { count }) => total + count, 0) };
    const found = picker.matching(typed.length < FILTER_FROM ? [...typed, any] : [any, ...typed], text);
    return found.length ? found.map(chip) : [dom.make("p", { class: "editor-note" }, "No type has that in its name.")];
  }

  /** The types are one tab stop, however many there are; arrows move among them. */
  function moveAmongChips(event) {
    const forward = { ArrowRight: true, ArrowDown: true, ArrowLeft: false, ArrowUp: false }[event.key];
    if (forward === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    event.target[forward ? "nextElementSibling" : "previousElementSibling"]?.focus();
  }

  function mount(root) {
    const list = dom.make("div", {
      class: "editor-types",
      role: "toolbar",
      "aria-label": "Node types",
      onkeydown: moveAmongChips,
    });
    const title = dom.make("span", { class: "editor-title" }, "Drag a type onto the canvas");
    const filter = dom.make("input", {
      type: "search",
      "aria-label": "Find a type",
      oninput: () => dom.refill(list, chips(filter.value)),
      onkeydown(event) {
        if (event.key === "Enter") list.querySelector("button")?.click();
        if (event.key === "ArrowDown") list.querySelector("button")?.focus();
      },
    });
    const tool = (name, label, onclick) =>
      dom.button(name, { class: "editor-button quiet", title: label, onclick }, dom.icon(name));
    const undo = tool("undo", "Undo (Ctrl+Z)", session.undo);
    const redo = tool("redo", "Redo (Ctrl+Shift+Z)", session.redo);
    const fit = tool("fit", "Fit the drawing to the canvas (0)", view.fit);
    const tidy = tool("tidy", "Tidy: lay the nodes out afresh (T)", actions.tidy);
    const enlarge = tool("enlarge", "Give the canvas more of the page", () => {
      enlarge.ariaPressed = String(root.classList.toggle("enlarged"));
    });
    enlarge.ariaPressed = "false";
    const clear = dom.button(
      "clear",
      { class: "editor-button quiet", title: "Start again on an empty canvas", onclick: actions.clear },
      dom.icon("clear"),
      "Clear",
    );
    root
      .querySelector("#editor-palette")
      .append(dom.make("div", { class: "editor-row" }, title, filter, undo, redo, fit, tidy, enlarge, clear), list);

    let shownTypes = null;
    session.watch(({ past, future, drawing }) => {
      undo.ariaDisabled = String(!past.length);
      redo.ariaDisabled = String(!future.length);
      fit.ariaDisabled = tidy.ariaDisabled = clear.ariaDisabled = String(!drawing.nodes.length);
      if (shownTypes === schema.types) return;
      shownTypes = schema.types;
      title.hidden = shownTypes.length >= FILTER_FROM;
      Object.assign(filter, { hidden: !title.hidden, value: "", placeholder: `Find among ${shownTypes.length} types` });
      dom.refill(list, chips(""));
    });
  }

  Object.assign(palette, { mount });
}
