// Says, on the canvas, how to connect a node that is left out of the search, and acts the gesture out.
"use strict";
{
  const { coach, dom, model, placement, schema, session, view } = window.graphlode.editorParts;
  const CROWDED = 7; // From this many nodes the advice would cover some, and is no longer news.
  let hasLearned = false;

  /** The latest node that the search leaves out, and the best one to join it to. */
  function loosePair({ drawing, idle }) {
    const hasEdges = model.required(drawing).length > 0;
    const from = drawing.nodes.findLast(({ key }) => !hasEdges || idle.has(key));
    if (!from || drawing.nodes.length >= CROWDED) return [];
    const cost = (node) =>
      placement.distance(from, node) + (schema.relationsBetween(from.types, node.types).length ? 0 : 1e6);
    const others = drawing.nodes.filter((node) => node !== from && !(hasEdges && idle.has(node.key)));
    return [from, others.sort((one, other) => cost(one) - cost(other))[0]];
  }

  /** The advice goes to the top or the bottom, whichever the nodes leave more free. */
  function freeSide({ nodes }) {
    const { left, top, width, height } = view.room();
    const inTheWay = nodes.filter(({ x }) => Math.abs(x - left - width / 2) < width * 0.4);
    const clearance = (gap) => Math.min(height, ...inTheWay.map(gap));
    return clearance(({ y }) => y - top) > clearance(({ y }) => top + height - y) ? "top" : "bottom";
  }

  function mount(root) {
    const advice = dom.make("p", { class: "editor-coach", role: "status" });
    const trail = dom.make("div", { class: "editor-trail", hidden: true }, dom.icon("pointer"));
    root.querySelector("#editor-overlay").before(advice);
    root.querySelector("#editor-overlay").append(trail);
    session.watch((state) => {
      const [from, to] = loosePair(state);
      const name = (node) => dom.make("b", {}, node.variable);
      const words = to ? ["Drag ", name(from), " onto ", name(to), " to connect them"] : [];
      const said = words.map((word) => word.textContent ?? word).join("");
      if (advice.textContent !== said) advice.replaceChildren(...words);
      if (to) advice.dataset.side = freeSide(state.drawing);
      view.stretch(trail, to && !hasLearned && from, to);
    });
  }

  Object.assign(coach, { mount, learned: () => (hasLearned = true) });
}
