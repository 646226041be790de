// Starts the editor once Dash has put it on the page, and gives the rest of the app `graphlode.editor`.
"use strict";
{
  const parts = window.graphlode.editorParts;
  const { actions, clauses, dom, model, picker, session } = parts;
  const MOUNTED = ["view", "gestures", "coach", "keys", "palette", "inspector", "conditions", "textbox"];

  const started = new Promise((resolve) => {
    const attempt = () => {
      // Private to Cytoscape, which is why dash-cytoscape's version is pinned.
      const cy = document.querySelector("#editor-canvas")?._cyreg?.cy;
      if (!cy) return setTimeout(attempt, 20);
      MOUNTED.forEach((name) => parts[name].mount(document.querySelector("#editor"), cy));
      resolve();
    };
    attempt();
  });

  // Commands run in the order given, each once the one before has finished.
  let queue = started;
  const inTurn = (command) => (fields) =>
    (queue = queue.then(() => command(fields ?? {})).catch((error) => session.fail(error)));

  function load(fields) {
    picker.close();
    return session.load(fields);
  }

  async function pin({ variable, id }) {
    const entity = await dom.ask("editor/node", { network: session.state.network, id });
    actions.pin(model.node(session.state.drawing, variable)?.variable, entity);
  }

  /** Keep an entity from one node, or from all of them when no variable is given. */
  function exclude({ variable, id }) {
    return session.editChecked((next) => {
      for (const node of next.nodes.filter((one) => !variable || one.variable === variable)) {
        if (node.pin === id) node.pin = null;
        const isKnown = ({ tree }) =>
          tree?.operator === "<>" &&
          tree.left.variable === node.variable &&
          tree.left.name === "id" &&
          tree.right === id;
        if (next.conditions.some(isKnown)) continue;
        next.conditions.push({ text: `${clauses.quoted(node.variable)}.id <> ${JSON.stringify(id)}` });
      }
    });
  }

  window.graphlode.editor = {
    load: inTurn(load),
    pin: inTurn(pin),
    exclude: inTurn(exclude),
    blame: inTurn((fields) => session.blame(fields)),
    forgetNetwork: () => session.forgetNetwork(), // For when another network has taken its name.
    current: () => session.current(),
  };
}
