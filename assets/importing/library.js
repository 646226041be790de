// The Library panel: open, rename, export and delete imported networks.
"use strict";
{
  const { data, calls } = window.graphlode;
  const { make } = window.graphlode.editorParts.dom;
  const { button, message, count, sizeText } = data;
  const EXPORTS = { zip: ["Export tables", "The whole network as Parquet tables in a zip file, which imports back exactly"],
    graphml: ["Export GraphML", "The whole network, for Gephi, Cytoscape or yEd"] };
  let state = {};

  /** Make a change, then list the library again. */
  async function act(change, error) {
    try {
      await change?.();
      state = { ...(await calls.ask("GET", "/library")), error };
    } catch (failure) {
      state.error = failure.message;
    }
    data.render("library");
  }

  /** Keep the picker, and the page if it shows that network, in step with a new name or with none. */
  async function follow(name, newName) {
    const { view } = window.graphlode;
    const shown = view.get();
    if (shown.network === name) await view.open(newName ? { ...shown, network: newName } : {});
    await view.refreshNetworks();
  }

  data.exportButtons = (name) =>
    Object.entries(EXPORTS).map(([format, [text, title]]) => {
      const start = async ({ currentTarget: pressed }) => {
        Object.assign(pressed, { disabled: true, textContent: "Exporting…" });
        await calls.download("/library/export", { name, format }).catch((error) => {
          data.show("library", error.message);
        });
        Object.assign(pressed, { disabled: false, textContent: text });
      };
      return button(`export ${format} ${name}`, text, start, { title });
    });

  function ask(pending, focus) {
    Object.assign(state, { pending, error: null });
    data.render("library");
    const control = document.querySelector(`.data-dialog [data-control="${CSS.escape(focus)}"]`);
    control.focus();
    control.select?.();
  }

  function row({ name, nodes, edges, bytes, created, error }) {
    const pending = state.pending?.name === name ? state.pending : {};
    const back = (text) => button(`back ${name}`, text, () => ask(null, `delete ${name}`));
    let title = make("span", {}, make("b", {}, name), message("error", error));
    let buttons;
    if (pending.to !== undefined) {
      const rename = () =>
        act(async () => follow(name, (await calls.ask("POST", "/library/rename", state.pending)).name));
      const onkeydown = (event) => event.key === "Enter" && rename();
      title = data.input(`name ${name}`, pending.to, (to) => (state.pending.to = to), { "aria-label": "New name", maxlength: 100, onkeydown });
      buttons = [button(`save ${name}`, "Save", rename, { class: "button main" }), back("Cancel")];
    } else if (pending.name) {
      const remove = () => act(() => calls.ask("POST", "/library/delete", { name }).then(() => follow(name)));
      buttons = ["This cannot be undone.", button(`really ${name}`, "Delete for good", remove, { class: "button data-danger" }), back("Keep")];
    } else {
      const open = () => (data.close(), window.graphlode.view.open({ network: name }));
      const usable = [
        button(`open ${name}`, "Open", open),
        button(`rename ${name}`, "Rename", () => ask({ name, to: name }, `name ${name}`)),
        ...data.exportButtons(name),
      ];
      buttons = [...(error ? [] : usable), button(`delete ${name}`, "Delete", () => ask({ name }, `back ${name}`))];
    }
    const date = created && new Date(created).toLocaleDateString("en-GB", { dateStyle: "medium" });
    return [title, count(nodes), count(edges), sizeText(bytes), date, make("span", { class: "data-controls" }, ...buttons)];
  }

  function parts() {
    const { networks, error } = state;
    const empty = make("div", { class: "data-invitation" },
      make("h2", {}, "The library is empty"),
      make("p", {}, "Networks that you import are kept here, and are there again after a restart."),
      button("start", "Import files", () => data.show("import"), { class: "button main" }),
    );
    const headings = ["Name", "Nodes", "Edges", "On disk", "Imported", ""];
    const body = networks ? [networks.length ? data.table(headings, networks.map(row)) : empty] : [];
    return { body, footer: [message("error", error)] };
  }

  function enter(error) {
    state = {};
    act(null, error);
  }

  data.panels.library = { parts, enter };
}
