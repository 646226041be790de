// One table of the preview: its first rows, how it will be read, and the controls that correct that.
"use strict";
{
  const { data } = window.graphlode;
  const { make } = window.graphlode.editorParts.dom;
  const { flow, button, message } = data;

  const KINDS = {
    edges: "Edges, one a row",
    nodes: "Nodes, one a row",
    wide: "Entities in columns",
    matrix: "An adjacency matrix",
    adjacency: "A node and its neighbours",
  };
  const TITLES = {
    source: "Source", source_type: "Source type", target: "Target", target_type: "Target type", weight: "Weight",
    label: "Edge label", undirected: "Direction", node_id: "Id", node_name: "Name", node_type: "Type column",
    type_name: "Or one type for all", links: "Link", split: "Split cells at", format: "Format", encoding: "Encoding",
    delimiter: "Separator", decimal: "Decimal mark", header: "Header row", skip_rows: "Lines to skip",
    comment: "Comment mark", date_order: "Date order", role: "Holds", entities: "Entities", merge: "Repeated rows",
  };
  const FIELDS = {
    edges: ["source", "source_type", "target", "target_type", "weight", "label", "undirected"],
    nodes: ["node_id", "node_name", "node_type", "type_name"],
    wide: ["weight", "label", "links", "split", "undirected"],
    matrix: ["source_type", "target_type", "undirected"],
    adjacency: ["source_type", "target_type", "undirected"],
    graph: ["weight", "label", "node_name", "node_type", "undirected"],
  };
  const TEXT_FIELDS = ["format", "encoding", "delimiter", "decimal", "header", "skip_rows", "comment", "date_order"];
  const REQUIRED = ["source", "target", "node_id"];
  const FIXED_CHOICES = {
    undirected: [["", "As the file says"], ["yes", "Undirected"]],
    links: [["", "First to the others"], ["all", "All pairs"]],
    header: [["", "Guess"], ["yes", "Yes"], ["no", "No"]],
  };

  const kindOf = (table) => (table.entities ? "wide" : (table.changes.role ?? table.role ?? ""));

  /** The readers' messages name options as the command line does. Here they are fields. */
  data.inDialogWords = (text) =>
    text
      ?.replace(/--role (\w+)/g, (flag, role) => (KINDS[role] ? `“${TITLES.role}: ${KINDS[role]}”` : flag))
      .replace(/(?<=^|[\s(])--([a-z-]*[a-z])/g, (flag, name) => {
        const title = TITLES[name.replaceAll("-", "_")];
        return title ? `“${title}”` : flag;
      });

  data.select = (control, choices, value, onchange, attributes = {}) => {
    const options = choices.map(([choice, text]) => make("option", { value: choice }, text));
    const listener = (event) => onchange(event.target.value);
    return Object.assign(make("select", { "data-control": control, onchange: listener, ...attributes }, ...options), { value });
  };

  data.input = (control, value, oninput, attributes = {}) => {
    const fixed = { type: "text", "data-control": control, spellcheck: "false", autocomplete: "off" };
    return Object.assign(make("input", { ...fixed, oninput: (event) => oninput(event.target.value), ...attributes }), { value });
  };

  data.labelled = (title, control, help) =>
    make("label", { class: "data-field", title: help }, make("span", {}, title), control);

  function field(table, name) {
    const about = flow.state.known.options[name];
    const control = `${table.key} ${name}`;
    const [given, guess] = [table.changes[name], table.guessed[name]];
    const keep = (value) => (table.changes[name] = value || undefined);
    const choose = (choices, value) =>
      data.select(control, choices, value, (chosen) => (keep(chosen), flow.review()), { name });
    let input;
    if (about.metavar === "COLUMN") {
      const columns = kindOf(table) === "graph" && name.startsWith("node_") ? table.node_columns : table.columns;
      const absent = REQUIRED.includes(name) ? ["", "Choose…"] : ["none", "None"];
      input = choose([absent, ...columns.map((column) => [column, column])], given ?? guess ?? absent[0]);
    } else if (FIXED_CHOICES[name] || about.choices.length) {
      const choices = FIXED_CHOICES[name] ?? [["", "Guess"], ...about.choices.map((choice) => [choice, choice])];
      const guessed = !given && guess != null && choices[0][1] === "Guess";
      const shown = { true: "yes", false: "no" }[guess] ?? guess;
      input = choose(guessed ? [["", `Guess: ${shown}`], ...choices.slice(1)] : choices, given ?? "");
    } else {
      input = data.input(control, given ?? "", keep, { name, placeholder: guess ?? "optional", onchange: flow.review });
    }
    return data.labelled(TITLES[name], input, about.help);
  }

  function kindField(table) {
    if (kindOf(table) === "graph") return null;
    const choose = (kind) => {
      // What was chosen for another kind of table no longer applies.
      const changes = Object.entries(table.changes).filter(([name]) => TEXT_FIELDS.includes(name));
      table.changes = { ...Object.fromEntries(changes), role: kind === "wide" ? "edges" : kind || undefined };
      const likely = table.guessed.entities ?? table.columns.slice(0, 2);
      table.entities = kind === "wide" ? likely.map((column) => ({ column, type: "" })) : undefined;
      flow.review();
    };
    const choices = [...(kindOf(table) ? [] : [["", "Choose…"]]), ...Object.entries(KINDS)];
    return data.labelled(TITLES.role, data.select(`${table.key} role`, choices, kindOf(table), choose, { name: "role" }));
  }

  function entityFields(table) {
    const columns = table.columns.map((column) => [column, column]);
    const change = (edit) => (value) => (edit(value), flow.review());
    const rows = table.entities.map(({ column, type }, place) => {
      const control = `${table.key} entity ${place}`;
      return make("div", { class: "data-entity" },
        data.select(control, columns, column, change((value) => (table.entities[place].column = value)), {
          "aria-label": `Entity column ${place + 1}`,
        }),
        data.input(`${control} type`, type, (value) => (table.entities[place].type = value), {
          "aria-label": `Type of ${column}`, placeholder: table.guessed.entity_types?.[column] ?? "its type", onchange: flow.review,
        }),
        button(`${control} remove`, "", change(() => table.entities.splice(place, 1)), {
          class: "button quiet icon icon-close", "aria-label": `Remove ${column}`, disabled: table.entities.length < 3,
        }),
      );
    });
    const unused = columns.filter(([column]) => !table.entities.some((entity) => entity.column === column));
    const add = change((column) => column && table.entities.push({ column, type: "" }));
    const adding = data.select(`${table.key} add`, [["", "Add a column…"], ...unused], "", add, { "aria-label": "Add an entity column" });
    const help = "The entities in a row are linked. Columns of one type share their entities.";
    return make("div", { class: "data-entities" }, make("p", { class: "muted" }, help), ...rows, adding);
  }

  /** The first rows. The columns in use come first, each under its part. */
  function sample(table) {
    const parts = new Map(table.entities?.map(({ column }) => [column, "Entity"]));
    for (const name of FIELDS[kindOf(table)] ?? []) {
      const isOfNodes = kindOf(table) === "graph" && name.startsWith("node_");
      const isColumn = flow.state.known.options[name].metavar === "COLUMN";
      if (isColumn && !isOfNodes && table.columns.includes(table.guessed[name])) parts.set(table.guessed[name], TITLES[name]);
    }
    const others = table.columns.filter((column) => !parts.has(column));
    const leading = table.columns.length > 8 || !others.length ? [...parts.keys(), ...others] : table.columns;
    const shown = leading.slice(0, 60);
    const headings = shown.map((column) => make("span", { title: column }, column, parts.has(column) && make("b", {}, parts.get(column))));
    const rows = table.rows.slice(0, 4).map((row) => shown.map((column) => row[table.columns.indexOf(column)] ?? ""));
    return make("div", { class: "data-sample", tabindex: 0, "aria-label": "First rows" }, data.table(headings, rows));
  }

  function sheetChoice(table) {
    const siblings = flow.state.tables.filter((one) => one.file === table.file && one.options.member === table.options.member);
    const unread = table.sheets.filter((sheet) => !siblings.some((one) => one.options.sheet === sheet));
    if (table !== siblings[0] || !unread.length) return null;
    const choices = [["", "Add another worksheet…"], ...unread.map((sheet) => [sheet, sheet])];
    const add = (sheet) => sheet && flow.addSheet(table, sheet);
    return data.select(`${table.key} sheets`, choices, "", add, { "aria-label": "Add another worksheet" });
  }

  data.tableCard = (table) => {
    const toggle = () => ((table.leftOut = !table.leftOut), flow.review());
    const file = flow.state.files.find((one) => one.number === table.file);
    const caveat = table.format === "table" && table.warnings.length > 0 && "a preview reads only its start";
    const facts = [table.format, table.name === file.name && data.sizeText(file.size), caveat].filter(Boolean).join(" · ");
    const header = make("header", {},
      make("h3", {}, table.name),
      make("span", { class: "muted" }, table.leftOut ? "left out" : facts),
      make("span", { class: "data-gap" }),
      sheetChoice(table),
      button(`${table.key} toggle`, table.leftOut ? "Put back" : "Leave out", toggle, { class: "button quiet" }),
    );
    const card = { class: `data-card${table.leftOut ? " left-out" : ""}`, "data-control": table.key, "data-table": table.name };
    if (table.leftOut) return make("section", card, header);
    const fields = (names) => names.map((name) => field(table, name));
    const unprefixed = (text) =>
      text?.startsWith(`${table.name}: `) ? text.slice(table.name.length + 2).replace(/^[a-z]/, (first) => first.toUpperCase()) : text;
    const said = (kind, texts) => texts.map((text) => message(kind, data.inDialogWords(unprefixed(text))));
    return make("section", card,
      header,
      make("div", { class: "data-fields" }, kindField(table), ...fields(FIELDS[kindOf(table)] ?? [])),
      make("div", {}, table.entities && entityFields(table)),
      make("div", {}, table.rows.length > 0 && sample(table)),
      make("div", {}, ...said("error", [table.error]), ...said("warning", table.warnings), ...said("note", table.notes)),
      make("details", {},
        make("summary", {}, "Format, encoding and separators"),
        make("div", { class: "data-fields" }, ...fields(kindOf(table) === "graph" ? ["format", "encoding"] : TEXT_FIELDS)),
      ),
    );
  };
}
