// What is written on a node or an edge, and what a screen reader or a tooltip says of it.
"use strict";
{
  const { captions, dom, look, model, session } = window.graphlode.editorParts;

  /** Replace a tag's content only when it differs, so that nothing vanishes between a click's two halves. */
  function fill(tag, spoken, lines, build) {
    const signature = JSON.stringify([spoken, lines]);
    if (tag.signature === signature) return;
    Object.assign(tag, { signature, title: spoken, ariaLabel: spoken });
    tag.replaceChildren(...build().filter(Boolean));
  }

  function countOf(element, noun) {
    const count = session.state.counts.get(element.key);
    if (count === undefined) return { short: "", long: "" };
    return {
      short: dom.short(count),
      long: `${count.toLocaleString("en")} candidate ${noun}${count === 1 ? "" : "s"}`,
    };
  }

  function remarks(element) {
    const { state } = session;
    const tests = state.drawing.conditions.filter(({ variables }) => variables.includes(element.variable));
    const notes = [
      ...tests.map(({ text }) => text),
      state.idle.has(element.key) && "not connected, so left out of the search",
      state.blamed === element.key && "the reason why nothing matches",
    ];
    return { tested: tests.length > 0, notes };
  }

  function countLine(count, tested, scoring = "") {
    const parts = [
      scoring && dom.make("b", {}, scoring),
      tested && dom.icon("filter"),
      count.short && dom.make("span", {}, count.short),
    ];
    return parts.some(Boolean) && dom.make("small", { class: count.short === "0" ? "none" : "" }, ...parts);
  }

  function writeNode(tag, node) {
    const kind = node.types.join(" or ") || "any type";
    const pinned = node.pin === null ? null : (session.state.pinNames.get(node.pin) ?? node.pin);
    const count = countOf(node, "node");
    const { tested, notes } = remarks(node);
    const isShort = [...node.variable].length <= 3;
    const spoken = [`Node ${node.variable}: ${kind}`, pinned !== null && `pinned to ${pinned}`, count.long, ...notes];
    fill(tag, spoken.filter(Boolean).join(", "), [look.letterColour(node)], () => [
      dom.make(
        "b",
        { "data-letters": isShort && [...node.variable].length, style: `color: ${look.letterColour(node)}` },
        isShort ? node.variable : [...node.variable][0],
      ),
      dom.make("i", { class: "editor-handle", title: "Drag to connect" }, dom.icon("plus")),
      dom.make(
        "span",
        { class: "editor-caption" },
        dom.make("span", {}, pinned !== null && dom.icon("pin"), isShort ? "" : `${node.variable}: `, pinned ?? kind),
        countLine(count, tested),
      ),
    ]);
  }

  function writeEdge(tag, edge) {
    const labels = edge.labels.join(" or ");
    const name = edge.forbidden ? `no ${labels || "edge"}` : [edge.variable, labels].filter(Boolean).join(": ");
    const [importance, target] = [edge.importance !== 1, edge.target_weight !== null];
    const scoring = [importance && `×${edge.importance}`, target && `≈${edge.target_weight}`].filter(Boolean).join(" ");
    const count = countOf(edge, "edge");
    const { tested, notes } = remarks(edge);
    const spoken = [
      `${edge.forbidden ? "Forbidden edge" : "Edge"} ${model.edgeName(edge)}: ${labels || "any label"}`,
      importance && `importance ${edge.importance}`,
      target && `target weight ${edge.target_weight}`,
      !edge.forbidden && count.long,
      ...notes,
    ];
    fill(tag, spoken.filter(Boolean).join(", "), [name], () => [
      name && dom.make("span", {}, edge.forbidden && dom.icon("ban"), name),
      !edge.forbidden && countLine(count, tested, scoring),
    ]);
  }

  Object.assign(captions, { writeNode, writeEdge });
}
