// The strip under the canvas: the selected element's controls, or else a hint.
"use strict";
{
  const { actions, conditions, dom, inspector, model, schema, session } = window.graphlode.editorParts;
  const OFFERS_SHOWN = 3;

  const row = (...children) => dom.make("div", { class: "editor-row" }, ...children);
  const text = (content) => dom.make("span", {}, content);

  function kindButton(title, mark, names, any) {
    const attributes = {
      class: "editor-button shrinks",
      title,
      "aria-haspopup": "listbox",
      onclick: actions.chooseKind,
    };
    return dom.button("kind", attributes, mark, text(names.join(" or ") || any), dom.icon("down"));
  }

  function conditionButton() {
    const attributes = { title: "Add a condition on an attribute (W)", onclick: (anchor) => conditions.open(anchor) };
    return dom.button("condition", attributes, dom.icon("filter"), "Condition");
  }

  function deleteButton() {
    const attributes = { class: "editor-button quiet last", title: "Delete (Del)", onclick: actions.remove };
    return dom.button("delete", attributes, dom.icon("trash"));
  }

  function neighbourRow() {
    const offers = actions.neighbourOptions();
    const chip = ({ type, relation, label, detail, mark, pick }, index) => {
      const attributes = {
        class: "editor-chip",
        title: `Add a neighbour: ${label}, ${detail}`,
        "data-type": type,
        onclick: pick,
      };
      return dom.button(`offer ${index}`, attributes, mark, text(type), relation && dom.make("small", {}, relation));
    };
    const add = {
      title: "Choose among all the neighbours that exist for this type (A)",
      onclick: (anchor) => actions.chooseNeighbour(anchor),
    };
    return row(
      dom.button("neighbours", add, dom.icon("plus"), "Neighbour", dom.icon("down")),
      dom.make("div", { class: "editor-offers" }, ...offers.slice(0, OFFERS_SHOWN).map(chip)),
    );
  }

  function nodeControls(node) {
    const pinned = node.pin !== null;
    const pin = {
      class: pinned ? "editor-button shrinks on" : "editor-button",
      title: "Pin to one entity, chosen by name (P)",
      onclick: actions.choosePin,
    };
    return [
      row(
        kindButton("Change the type (Enter)", actions.typeMark(node.types), node.types, "Any type"),
        dom.button(
          "pin",
          pin,
          dom.icon("pin"),
          text(pinned ? (session.state.pinNames.get(node.pin) ?? node.pin) : "Pin"),
        ),
        conditionButton(),
        dom.button(
          "connect",
          { title: "Connect to another node (C)", onclick: actions.chooseTarget },
          dom.icon("link"),
          "Connect",
        ),
        deleteButton(),
      ),
      neighbourRow(),
    ];
  }

  function directionButtons(drawing, edge) {
    const [first, second] = model.endsInOrder(drawing, edge);
    const [left, right] = [first, second].map((variable) => [...variable].slice(0, 2).join(""));
    const way = (name, from, sign, title) => {
      const isOn = (edge.directed ? edge.source : null) === from;
      const attributes = { title: `${title} (D)`, "aria-pressed": String(isOn), onclick: () => actions.direct(from) };
      return dom.button(name, attributes, `${left}${sign}${right}`);
    };
    return dom.make(
      "div",
      { class: "editor-segments", role: "group", "aria-label": "Direction" },
      way("either-way", null, "–", "Either way"),
      way("forward", first, "→", `From ${first} to ${second}`),
      way("backward", second, "←", `From ${second} to ${first}`),
    );
  }

  /** A number that takes effect as it is typed. Left empty, the field is `whenEmpty`. */
  function numberField(field, label, whenEmpty, { title, ...attributes }) {
    let visit = Symbol();
    const input = dom.make("input", {
      type: "number",
      step: "any",
      "data-control": field,
      "data-field": field,
      ...attributes,
      oninput() {
        if (input.validity.valid) actions.set({ [field]: input.value ? input.valueAsNumber : whenEmpty }, visit);
      },
      onblur() {
        visit = Symbol();
        input.value = session.selection()?.[field] ?? "";
      },
    });
    return dom.make("label", { title }, label, input);
  }

  function edgeControls(drawing, edge) {
    const forbid = {
      title: "Require that there is no such edge (F)",
      "aria-pressed": String(edge.forbidden),
      onclick: actions.toggleForbidden,
    };
    const scoring = () => [
      numberField("importance", "Importance", 1, {
        min: 0,
        placeholder: 1,
        title: "Multiplies this edge's weight in the score. At 0 the edge must exist but does not count.",
      }),
      numberField("target_weight", "Target weight", null, {
        placeholder: "none",
        title: "Prefer weights close to this one, not the highest.",
      }),
      conditionButton(),
    ];
    return [
      row(
        schema.labels.length > 0 && kindButton("Change the label (Enter)", null, edge.labels, "Any label"),
        directionButtons(drawing, edge),
        dom.button("forbid", forbid, dom.icon("ban"), "Forbid"),
        deleteButton(),
      ),
      edge.forbidden
        ? row(
            dom.make(
              "p",
              { class: "editor-note" },
              `A match has no such edge between ${edge.source} and ${edge.target}.`,
            ),
          )
        : row(...scoring()),
    ];
  }

  function hint({ drawing, idle }) {
    if (!drawing.nodes.length) return "With the keyboard: Tab to the canvas and press N, or type a pattern below.";
    if (drawing.nodes.length === 1) return "Add a second node, or click this one to see the neighbours it can have.";
    if (drawing.nodes.some(({ key }) => idle.has(key)))
      return "Dimmed nodes are left out of the search until they are connected.";
    return "Click a node or an edge to change it. Drag one node onto another to connect them. Numbers count candidates.";
  }

  function mount(root) {
    const strip = root.querySelector("#editor-inspector");
    let shown = null;
    session.watch((state) => {
      const element = session.selection();
      // Leaving out what changes as the user types or drags keeps the controls from being rebuilt under them.
      const { x, y, importance, target_weight, ...fixed } = element ?? {};
      const signature = JSON.stringify([
        state.network,
        element ? [fixed, state.pinNames.get(element.pin)] : hint(state),
      ]);
      if (signature !== shown) {
        if (!element) dom.refill(strip, [dom.make("p", { class: "editor-note" }, hint(state))]);
        else dom.refill(strip, model.isEdge(element) ? edgeControls(state.drawing, element) : nodeControls(element));
      }
      shown = signature;
      for (const input of strip.querySelectorAll("input:not(:focus)")) input.value = element[input.dataset.field] ?? "";
    });
  }

  Object.assign(inspector, { mount });
}
