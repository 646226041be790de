// The Import panel.
"use strict";
{
  const { data } = window.graphlode;
  const { make } = window.graphlode.editorParts.dom;
  const { flow, button, message } = data;
  const MERGES = {
    sum: "Add their weights",
    mean: "Take the mean",
    min: "Take the least",
    max: "Take the greatest",
    first: "Keep the first",
    last: "Keep the last",
    count: "Count them",
  };

  function pickFiles() {
    const onchange = ({ target }) => target.files.length && flow.add([...target.files]);
    make("input", { type: "file", multiple: true, onchange }).click();
  }

  const invitation = () =>
    make("div", { class: "data-invitation" },
      make("h2", {}, "Drop files anywhere on the page"),
      button("choose", "Choose files", pickFiles, { class: "button main" }),
      make("p", {}, "Edge and node tables, a log or a wide table: CSV, TSV, Excel or Parquet, zipped or not."),
      make("p", {}, "Graph files: GraphML, GEXF, GML, Pajek, JSON, SIF or N-Triples."),
      make("p", { class: "muted" }, "You will see how they are read before anything is stored."),
    );

  function progress({ step, message: text, fraction }) {
    const [title, stop] = step === "importing" ? ["Stop", flow.stop] : ["Cancel", flow.discard];
    const bar = make("progress", { value: fraction, "aria-label": "Progress" });
    return [make("div", { class: "data-progress", role: "status" }, make("span", {}, text), bar), button(title, title, stop)];
  }

  function choices({ merge, known, previews }) {
    const rename = (name) => ((flow.state.name = name), data.render("import"));
    const onkeydown = (event) => event.key === "Enter" && flow.confirm();
    const rules = known.mergeRules.map((rule) => [rule, MERGES[rule] ?? rule]);
    return [
      data.labelled("Network name", data.input("name", flow.name(), rename, { maxlength: 100, onkeydown })),
      data.labelled("Repeated rows", data.select("merge", rules, merge, (rule) => (flow.state.merge = rule))),
      make("span", { class: "muted data-gap", role: "status" },
        previews ? "Reading again…" : flow.replaces() && "The library already has a network of this name."),
      button("add", "Add files", pickFiles),
      button("cancel", "Cancel", () => (flow.discard(), data.close())),
      button("confirm", flow.replaces() ? "Replace it" : "Import", flow.confirm, { class: "button main" }),
    ];
  }

  function parts() {
    const { state } = flow;
    const { tables, busy } = state;
    const cards = { class: "data-cards", inert: Boolean(busy), "aria-busy": String(Boolean(busy || state.previews)) };
    const controls = busy ? progress(busy) : tables.length ? choices(state) : [];
    return {
      body: [tables.length ? make("div", cards, ...tables.map(data.tableCard)) : invitation()],
      footer: [
        make("div", {}, message("error", data.inDialogWords(state.error))),
        make("div", { class: "data-controls" }, ...controls),
      ],
    };
  }

  function enter(files, { isCorrection = false } = {}) {
    if (flow.state.isStored && !isCorrection) flow.discard();
    flow.state.isStored = false;
    if (files?.length) flow.add(files);
    else if (files) flow.state.error = "That folder has no files.";
  }

  data.panels.import = { parts, enter };
}
